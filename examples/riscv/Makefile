# Places and routes the processor for an iCE40 HX8K. Without PCF=FILE, nextpnr chooses the pins.
riscv.bin: riscv.asc
	icepack $< $@

riscv.asc: riscv.ice40.json $(PCF)
	nextpnr-ice40 --quiet --log riscv.log --hx8k --package ct256 --seed 1 $(PCF:%=--pcf %) --json $< --asc $@
	@grep -E 'ICESTORM_(LC|RAM): .*%' riscv.log
	@grep 'Max frequency' riscv.log | tail -n 1

riscv.ice40.json: riscv.v
	yosys -q -p 'synth_ice40 -top riscv -json $@' $<

riscv.v: riscv.gir
	gemini-emit $< -o $@

riscv.gir: riscv.gm
	gemini-lower --split-ports --depfile riscv.d $< -o $@

check: riscv.gir
	gemini-sim $<

clean:
	rm -f riscv.bin riscv.asc riscv.log riscv.ice40.json riscv.v riscv.gir riscv.d

-include riscv.d
.PHONY: check clean
.DELETE_ON_ERROR:

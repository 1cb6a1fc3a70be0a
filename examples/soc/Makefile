# Builds the firmware with clang and lld, and the system for an iCE40 HX8K. Without PCF=FILE,
# nextpnr chooses the pins.
soc.bin: soc.asc
	icepack $< $@

soc.asc: soc.ice40.json $(PCF)
	nextpnr-ice40 --quiet --log soc.log --hx8k --package ct256 --seed 1 $(PCF:%=--pcf %) --json $< --asc $@
	@grep -E 'ICESTORM_(LC|RAM): .*%' soc.log
	@grep 'Max frequency' soc.log | tail -n 2

soc.ice40.json: soc.blif
	yosys -q -p 'read_blif -wideports $<; synth_ice40 -top soc -json $@'

soc.blif: soc.gir
	gemini-emit --target blif-yosys $< -o $@

soc.gir: soc.gm firmware.hex
	gemini-lower -D 'firmware="firmware.hex"' --depfile soc.d $< -o $@

soc.h: header.gm map.gm
	gemini-lower --eval $< | grep '^#' >$@

firmware.bin: firmware.c firmware.ld soc.h
	clang --target=riscv32 -march=rv32i -mno-relax -Os -Wall -ffreestanding -nostdlib \
	    -fuse-ld=lld -Wl,-T,firmware.ld,--oformat=binary $< -o $@

firmware.hex: firmware.bin
	od -An -v -w4 -tx4 --endian=little $< >$@

clean:
	rm -f soc.bin soc.asc soc.log soc.ice40.json soc.blif soc.gir soc.d soc.h firmware.bin firmware.hex

-include soc.d
.PHONY: clean
.DELETE_ON_ERROR:

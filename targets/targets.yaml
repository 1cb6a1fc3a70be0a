# The targets of gemini-emit. gemini-targets(5) is the full reference. A row has these keys:
#
#   name         what --target takes
#   description  one line, for --list-targets
#   extends      a row to start from; its options and reserved words are added to, not replaced
#   suffix       one or a list; `-o FILE` picks the first row that has the file's suffix
#   backend      a bundled plug-in by name, or a path (it has a `/`) from this table's folder
#   passes       what to run on the design first
#   options      KEY: DEFAULT, or KEY: {default: ..., description: ..., values: [...]};
#                an option whose default is true or false takes only those
#   naming
#     pattern         a PCRE2 pattern that the whole of a legal name matches
#     reserved        words that are not names: a list, or one text with spaces between them
#     case_sensitive  false if names that differ only in case are one name (default: true)
#     max_length      the most bytes in a name (default: no limit)

targets:
  - name: verilog
    description: Verilog-2005
    suffix: .v
    backend: verilog
    options:
      source-lines: {default: true, description: comment each named signal with its source line}
      logic: {default: false, description: declare signals as `logic`}
      always_ff: {default: false, description: write registers with `always_ff`}
      always_comb: {default: false, description: write cases with `always_comb`}
      testbench: {default: false, description: add a bench that runs the testcases}
      readmemh: {default: false, description: put large memories' contents in .hex files beside the output}
      assertions: {default: false, description: write checks as SystemVerilog assertions}
    naming:
      pattern: '[A-Za-z_][A-Za-z0-9_$]*'
      max_length: 1000
      reserved:
        - >-
          always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config
          deassign default defparam design disable edge else end endcase endconfig endfunction
          endgenerate endmodule endprimitive endspecify endtable endtask event for force forever
          fork function generate genvar highz0 highz1 if ifnone incdir include initial inout input
          instance integer join large liblist library localparam macromodule medium module nand
          negedge nmos nor noshowcancelled not notif0 notif1 or output parameter pmos posedge
          primitive pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real
          realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled
          signed small specify specparam strong0 strong1 supply0 supply1 table task time tran
          tranif0 tranif1 tri tri0 tri1 triand trior trireg unsigned use uwire vectored wait wand
          weak0 weak1 while wire wor xnor xor
        # SystemVerilog's, which Verilator reserves in any file.
        - >-
          accept_on alias always_comb always_ff always_latch assert assume before bind bins binsof
          bit break byte chandle checker class clocking const constraint context continue cover
          covergroup coverpoint cross dist do endchecker endclass endclocking endgroup
          endinterface endpackage endprogram endproperty endsequence enum eventually expect export
          extends extern final first_match foreach forkjoin global iff ignore_bins illegal_bins
          implements implies import inside int interconnect interface intersect join_any join_none
          let local logic longint matches modport nettype new nexttime null package packed
          priority program property protected pure rand randc randcase randsequence ref reject_on
          restrict return s_always s_eventually s_nexttime s_until s_until_with sequence shortint
          shortreal soft solve static string strong struct super sync_accept_on sync_reject_on
          tagged this throughout timeprecision timeunit type typedef union unique unique0 until
          until_with untyped var virtual void wait_order weak wildcard with within
        # What Icarus or Verilator also refuses.
        - bool mailbox process semaphore wone wreal

  - name: systemverilog
    description: SystemVerilog, with logic, always_ff and always_comb
    extends: verilog
    suffix: .sv
    options: {logic: true, always_ff: true, always_comb: true}

  - name: verilog-tb
    description: Verilog-2005, with a bench NAME_tb that runs the testcases
    extends: verilog
    options: {testbench: true}

  - name: vhdl
    description: VHDL, valid as both 93 and 2008
    suffix: [.vhd, .vhdl]
    backend: vhdl
    options:
      source-lines: {default: true, description: comment each named signal with its source line}
      testbench: {default: false, description: add a bench that runs the testcases}
      assertions: {default: false, description: write checks as assertions and PSL}
      sliced-lanes: {default: false, description: 'write a lane as a slice, as vendors'' templates do'}
    naming:
      # GHDL's synthesis calls its own nets n1_o, n2_q and so on.
      pattern: '(?!n\d+_[oq]$)[A-Za-z](?:_?[A-Za-z0-9])*+'
      case_sensitive: false
      max_length: 1000
      reserved:
        - >-
          abs access after alias all and architecture array assert assume assume_guarantee
          attribute begin block body buffer bus case component configuration constant context
          cover default disconnect downto else elsif end entity exit fairness file for force
          function generate generic group guarded if impure in inertial inherit inout is label
          library linkage literal loop map mod nand new next nor not null of on open or others out
          package parameter port postponed private procedure process property protected pure range
          record register reject release rem report restrict restrict_guarantee return rol ror
          select sequence severity shared signal sla sll sra srl strong subtype then to transport
          type unaffected units until use variable view vmode vprop vunit wait when while with
          xnor xor
        # The library's names that the output uses.
        - >-
          character ieee integer resize rising_edge shift_left shift_right signed std std_logic
          std_logic_vector string to_integer to_unsigned unsigned work
        # Verilog's keywords, which GHDL's synthesis writes out unescaped.
        - >-
          always assign automatic buf bufif0 bufif1 casex casez cell cmos config deassign defparam
          design disable edge endcase endconfig endfunction endgenerate endmodule endprimitive
          endspecify endtable endtask event forever fork genvar highz0 highz1 ifnone incdir
          include initial input instance join large liblist localparam macromodule medium module
          negedge nmos noshowcancelled notif0 notif1 output pmos posedge primitive pull0 pull1
          pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg repeat
          rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled small specify specparam
          strong0 strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1
          triand trior trireg uwire vectored wand weak0 weak1 wire wor

  - name: vhdl-tb
    description: VHDL, with a bench NAME_tb that runs the testcases
    extends: vhdl
    options: {testbench: true}

  - name: blif
    description: BLIF, one flat model of gates and latches, for ABC and VPR
    suffix: .blif
    backend: blif
    passes: [flatten, gates]
    options:
      black_boxes: {default: true, description: declare the black boxes}
      large_memory: {default: 512, description: 'warn of a RAM of this many bits, or never for 0'}
    naming:
      # `#` starts a comment, `=` joins a pin to a net, `\` continues a line, and `[` indexes a bit.
      pattern: '(?![$.])[^\x00-\x20\x7f#=\\\[\]]+'

  - name: blif-yosys
    description: BLIF of Yosys's own cells, with words, memories and hierarchy kept
    backend: blif-yosys
    options:
      black_boxes: {default: true, description: declare the black boxes that take no parameters}
      src: {default: true, description: give cells and nets their source positions}
      assertions: {default: false, description: 'write checks as $assert, $assume and $cover'}
    naming:
      pattern: '(?![$.])[^\x00-\x20\x7f#=\\\[\]]+'

  - name: json
    description: the Yosys JSON netlist, with words, memories and hierarchy kept
    suffix: .json
    backend: json
    options:
      black_boxes: {default: true, description: declare the black boxes that take no parameters}
      src: {default: true, description: give cells and nets their source positions}
      assertions: {default: false, description: 'write checks as $assert, $assume and $cover'}
    naming:
      # Yosys gives a leading `$` or `\` a meaning.
      pattern: '(?![$\\])[^\x00-\x20\x7f]+'

  - name: aiger
    description: binary AIGER, for ABC and model checkers
    suffix: .aig
    backend: aiger
    passes: [flatten, gates]
    options:
      clock: {default: true, description: 'keep the clock as an unused input, as Yosys does'}
      assertions: {default: false, description: write checks as bad states and constraints}
    naming:
      pattern: '(?![$.])[^\x00-\x20\x7f#=\\\[\]]+'

  - name: sdc
    description: timing constraints for the clocks and their crossings, with the Verilog's names
    extends: verilog
    suffix: .sdc
    backend: sdc
    options:
      period: {default: '', description: 'in ns, of each clock that `periods` does not name'}
      periods: {default: '', description: 'a list such as `fast=4,slow=12.5`'}

  - name: dump
    description: the IR itself, as text to read
    suffix: .dump
    backend: dump
    options:
      positions: {default: true, description: end each line with its source position}
      assertions: {default: true, description: show the checks}

  - name: c
    description: a C99 model, to set, settle, tick and read
    suffix: .c
    backend: c
    passes: [flatten]
    naming:
      pattern: '[A-Za-z][A-Za-z0-9_]*'
      max_length: 200

  - name: dot
    description: a schematic for Graphviz
    suffix: [.dot, .gv]
    backend: dot
    options:
      module: {default: '', description: 'the module to draw, if not the top'}

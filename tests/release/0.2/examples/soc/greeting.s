# The firmware that needs no C compiler. It prints `Hi! ` and the timer's count in hexadecimal.
        li s0, 0x1000           # the UART; the timer, the LEDs and the dimmer follow it
        li s1, 0x20216948       # the greeting, its first letter lowest
letter: andi a0, s1, 0xff
        jal put
        srli s1, s1, 8
        bnez s1, letter

        lw s1, 0x10(s0)
        li s2, 8
digit:  srli a0, s1, 28
        sltiu t0, a0, 10
        bnez t0, decimal
        addi a0, a0, 39
decimal: addi a0, a0, 48
        jal put
        slli s1, s1, 4
        addi s2, s2, -1
        bnez s2, digit

        li a0, 10
        jal put
        ebreak

put:    sw a0, 0(s0)
busy:   lw t0, 4(s0)
        andi t0, t0, 1
        beqz t0, busy
        ret

# Runs every RV32I instruction that does not halt, and checks the results, over and over.
# After each pass it writes the number of passes to the port.
# After a wrong result it writes the number of the failing group, inverted, and halts.
#
# s0: passes    s1: group    s2: the port    sp: the stack    gp: the start of RAM

start:  li    s0, 0
        li    s2, 0x20000000
        li    gp, 0x10000000
        addi  sp, gp, 1024

pass:   li    s1, 1                 # branches, taken and not: all else relies on them
        li    a0, -5
        li    a1, 3
        beq   a0, a1, fail
        bne   a0, a0, fail
        blt   a1, a0, fail
        blt   a1, a1, fail
        bge   a0, a1, fail
        bltu  a0, a1, fail
        bgeu  a1, a0, fail
        beq   a0, a0, taken1
        j     fail
taken1: bne   a0, a1, taken2
        j     fail
taken2: blt   a0, a1, taken3
        j     fail
taken3: bge   a1, a1, taken4
        j     fail
taken4: bltu  a1, a0, taken5
        j     fail
taken5: bgeu  a0, a1, taken6
        j     fail

taken6: li    s1, 2                 # register with register
        li    a0, 0x87654321
        li    a1, 0x0f0f0f24
        add   t0, a0, a1
        li    t1, 0x96745245
        bne   t0, t1, fail
        sub   t0, a0, a1
        li    t1, 0x785633fd
        bne   t0, t1, fail
        xor   t0, a0, a1
        li    t1, 0x886a4c05
        bne   t0, t1, fail
        or    t0, a0, a1
        li    t1, 0x8f6f4f25
        bne   t0, t1, fail
        and   t0, a0, a1
        li    t1, 0x07050320
        bne   t0, t1, fail
        slt   t0, a0, a1
        beqz  t0, fail
        sltu  t0, a0, a1
        bnez  t0, fail

        li    s1, 3                 # shifts, which take five bits of a register
        li    t1, 0x76543210
        sll   t0, a0, a1
        bne   t0, t1, fail
        slli  t0, a0, 4
        bne   t0, t1, fail
        li    t1, 0x08765432
        srl   t0, a0, a1
        bne   t0, t1, fail
        srli  t0, a0, 4
        bne   t0, t1, fail
        li    t1, 0xf8765432
        sra   t0, a0, a1
        bne   t0, t1, fail
        srai  t0, a0, 4
        bne   t0, t1, fail

        li    s1, 4                 # register with immediate
        addi  t0, a0, -0x322
        li    t1, 0x87653fff
        bne   t0, t1, fail
        xori  t0, a0, -2
        li    t1, 0x789abcdf
        bne   t0, t1, fail
        ori   t0, a0, 0x7f0
        li    t1, 0x876547f1
        bne   t0, t1, fail
        andi  t0, a0, 0x0ff
        li    t1, 0x21
        bne   t0, t1, fail
        slti  t0, a0, 1
        beqz  t0, fail
        sltiu t0, a0, 1
        bnez  t0, fail
        addi  zero, a0, 1           # register 0 ignores writes
        sub   t0, a0, a0
        bnez  t0, fail

        li    s1, 5                 # upper immediates and jumps
        lui   t0, 0xfffff
        srai  t0, t0, 12
        not   t0, t0
        bnez  t0, fail
        jal   t1, linked
linked: auipc t0, 0
        bne   t0, t1, fail
        jalr  t2, 17(t0)            # to `landed`: the target's low bit is dropped
        j     fail
landed: addi  t1, t1, 12
        bne   t2, t1, fail

        li    s1, 6                 # stores and loads of every size
        sw    a0, 0(gp)
        sh    a1, 0(gp)
        sb    a0, 2(gp)
        fence
        lw    t0, 0(gp)
        li    t1, 0x87210f24
        bne   t0, t1, fail
        lb    t0, 3(gp)
        li    t1, -0x79
        bne   t0, t1, fail
        lbu   t0, 3(gp)
        li    t1, 0x87
        bne   t0, t1, fail
        lh    t0, 2(gp)
        li    t1, 0xffff8721
        bne   t0, t1, fail
        lhu   t0, 2(gp)
        li    t1, 0x8721
        bne   t0, t1, fail

        li    s1, 7                 # a loop over a table in ROM
        la    a0, table
        addi  a1, a0, 16
        li    t0, 0
next:   lw    t1, 0(a0)
        add   t0, t0, t1
        addi  a0, a0, 4
        bltu  a0, a1, next
        bnez  t0, fail

        li    s1, 8                 # recursion, on the stack
        li    a0, 5
        jal   fib
        li    t1, 5
        bne   a0, t1, fail

        addi  s0, s0, 1
        sw    s0, 0(s2)
        j     pass

fail:   not   t0, s1
        sw    t0, 0(s2)
        ebreak

# The a0th Fibonacci number.
fib:    slti  t0, a0, 2
        bnez  t0, done
        addi  sp, sp, -8
        sw    ra, 4(sp)
        sw    a0, 0(sp)
        addi  a0, a0, -1
        jal   fib
        lw    t0, 0(sp)
        sw    a0, 0(sp)
        addi  a0, t0, -2
        jal   fib
        lw    t0, 0(sp)
        add   a0, a0, t0
        lw    ra, 4(sp)
        addi  sp, sp, 8
done:   ret

table:  .word 1000, -1, 0x7fffffff, 0x7ffffc1a      # these add up to 2^32

        .text
        .globl  on_tick
on_tick:
#ifdef CALLS_C
        push    r12
        call    #look
        pop     r12
#else
        mov     &level, &seen
#endif
        clr     &0x340
        reti

#ifndef VECTOR_IN_C
        .section __interrupt_vector_timer0_a0, "a", @progbits
        .short  on_tick
#endif

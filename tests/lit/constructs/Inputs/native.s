        .text
        .globl  native_double, native_count, native_apply, native_use_aliases, native_throw
native_double:
        add     @r12, 0(r12)
        ret
native_count:
        inc     &named_by_native
        ret
native_apply:
        br      r12
native_use_aliases:
        inc     &variable_alias
        br      #function_alias
native_throw:
        mov     #1, r13
        br      #longjmp

// mspdebug finds the same memory in the HEX file as in the ELF: with initialised SRAM, information memory and
// a vector that lies over the default one.
// RUN: wick cc %s -o %t.elf --hex %t.hex && wick cc %s -o %t.ONLY.HEX && cmp %t.hex %t.ONLY.HEX
// RUN: mspdebug -q sim "prog %t.elf" "save_raw 0x1800 0xe800 %t.elf.bin" > /dev/null
// RUN: mspdebug -q sim "prog %t.hex" "save_raw 0x1800 0xe800 %t.hex.bin" > /dev/null
// RUN: cmp %t.elf.bin %t.hex.bin && grep -a serial-0042 %t.hex.bin > /dev/null
// RUN: tail -n 1 %t.hex | grep -x :00000001FF
// RUN: %exits 2 wick run %t.hex 2>&1 | grep 'it is Intel HEX'
#include <msp430.h>
#include <wick.h>

WICK_PER_BOOT volatile int ticks = 5;
__attribute__((used, section(".infoD"))) const char serial[] = "serial-0042";

__attribute__((interrupt(PORT1_VECTOR))) void on_pin(void)
{
    ticks++;
}

WICK_TASK(idle) {}

WICK_ENTRY(idle);

# Two sources and a static library. Build with: make CC="wick cc"
CFLAGS = -O2 -Wall
CPPFLAGS = -MMD -Ilib

logger.elf: main.o sensor.o libstats.a
	$(CC) $(LDFLAGS) main.o sensor.o -L. -lstats -o $@

libstats.a: lib/stats.o
	$(AR) rcs $@ $^

clean:
	$(RM) logger.elf libstats.a *.[od] lib/*.[od]

.PHONY: clean
-include $(wildcard *.d lib/*.d)

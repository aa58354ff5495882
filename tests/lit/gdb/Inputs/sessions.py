"""Debugs counter.c with mspdebug, and with bare packets for what mspdebug cannot send.

Each session starts its own server on a free port, and connects to that alone.
"""

import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

image = sys.argv[1]
listing = subprocess.run(["llvm-nm", image], capture_output=True, text=True, check=True).stdout
symbols = {name: int(address, 16) for address, name in re.findall(r"^(\w+) \w (\S+)$", listing, re.MULTILINE)}


@contextmanager
def server(status, *flags):
    with subprocess.Popen(["wick", "run", image, "--gdb", "0", *flags], stderr=subprocess.PIPE, text=True) as child:
        try:
            yield int(re.search(r"127\.0\.0\.1:(\d+)", child.stderr.readline())[1])
            assert child.wait(60) == status, child.stderr.read()
        finally:
            child.kill()


class Client:
    def __init__(self, connection):
        self.connection = connection

    def send(self, text):
        self.connection.sendall(f"${text}#{sum(text.encode()) % 256:02x}".encode())
        assert self.connection.recv(1) == b"+"

    def receive(self):
        packet = b""
        while packet[-3:-2] != b"#":
            byte = self.connection.recv(1)
            assert byte, "the server has gone"
            packet += byte
        assert int(packet[-2:], 16) == sum(packet[1:-3]) % 256
        self.connection.sendall(b"+")
        return packet[1:-3].decode()

    def ask(self, text):
        self.send(text)
        return self.receive()

    def monitor(self, command):
        return bytes.fromhex(self.ask("qRcmd," + command.encode().hex())).decode()

    def word(self, name):
        return int.from_bytes(bytes.fromhex(self.ask(f"m{symbols[name]:x},2")), "little")

    def pc(self):
        return int.from_bytes(bytes.fromhex(self.ask("p0")), "little")


@contextmanager
def session(status, *flags):
    with server(status, *flags) as port, socket.create_connection(("127.0.0.1", port), 60) as connection:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        yield Client(connection)


def mspdebug_sees_a_cut_rolled_back():
    commands = [f"sym import {image}", "setbreak midway", "run", "md count 2", "run", "md count 2", "reset", "run",
                "md count 2", "set 12 0xbeef", "regs", "step", "mw goal 0x05 0x00", "delbreak", "run", "md count 2"]
    with server(1) as port:  # The program's exit code, 5, is a finding.
        output = subprocess.run(["mspdebug", "-n", "gdbc", "-d", f"127.0.0.1:{port}", *commands],
                                capture_output=True, text=True, check=True, timeout=60).stdout
    counts = re.findall(rf"{symbols['count']:05x}: (\w\w) 00 +\|", output)
    assert counts == ["01", "02", "02", "05"], output
    assert f"PC: {symbols['midway']:05x}" in output and "R12: 0beef" in output, output


def the_monitor_cuts_the_power():
    with session(1) as client:
        assert "PacketSize" in client.ask("qSupported:swbreak+")
        assert len(client.ask("g")) == 16 * 8
        assert client.ask(f"Z2,{symbols['count']:x},2") == "OK"
        assert client.ask("c") == f"T05watch:{symbols['count']:x};" and client.word("count") == 1
        assert "cut" in client.monitor("cut")
        assert client.pc() == symbols["__wick_start"] and client.word("scratch") != 0x1234
        assert client.ask("c").startswith("T05watch") and client.word("count") == 0
        assert re.match(r"booting toward 'tick' .* 1 reboots, 0 commits", client.monitor("status"))
        assert client.ask(f"z2,{symbols['count']:x},2") == "OK"
        client.monitor("catch commit")
        assert client.ask("c") == "S05" and "1 commits" in client.monitor("status")
        client.monitor("catch none")
        assert client.ask("c") == "W03"


def scheduled_cuts_can_be_caught_and_a_detached_run_goes_on():
    with session(1, "--power=at:5") as client:
        client.monitor("catch reboot")
        assert client.ask("c") == "S05" and "1 reboots" in client.monitor("status")
        assert client.ask("D") == "OK"


def an_endless_run_can_be_interrupted_and_a_fault_stops_it():
    with session(1) as client:
        assert client.ask(f"M{symbols['goal']:x},2:0000") == "OK"
        client.send("c")
        client.connection.sendall(b"\x03")
        assert client.receive() == "S02"
        assert client.ask(f"M{symbols['pointer']:x},2:0030") == "OK"
        assert client.ask("c") == "S0b"
        assert re.search(r"counter\.c:\d+.* error: ", client.monitor("status"))
    with session(0, "--max-cycles=50") as client:
        assert client.ask("c") == "S11"
        assert re.match(r"the run has ended.*--max-cycles", client.monitor("cut"), re.DOTALL)


def bad_packets_are_refused():
    with session(0) as client:
        for packet in ("m", "mffffffff,2", "m4400", "M4400,2:00", "M4400,1:zz", "M3000,1:00", "p10", "P0=1", "G00",
                       "Z0,ffffff,2", "Z2,4400,ffff", "qRcmd,zz"):
            assert client.ask(packet) == "E01", packet
        assert client.ask("vCont?") == client.ask("") == client.ask("Z3,4400,2") == ""
        for garbage in (b"$g#00", b"$" + b"g" * 0x5000 + b"#00"):
            client.connection.sendall(garbage)
            assert client.connection.recv(1) == b"-"
        assert "monitor cut" in client.monitor("help")


def the_port_is_on_loopback_and_is_not_shared():
    with server(0) as port:
        listeners = re.findall(rf"(\w+):{port:04X} 0+:0+ 0A", Path("/proc/net/tcp").read_text())
        assert listeners == ["0100007F"], listeners
        second = subprocess.run(["wick", "run", image, f"--gdb={port}"], capture_output=True, text=True, timeout=60)
        assert second.returncode == 2 and "Address already in use" in second.stderr
        socket.create_connection(("127.0.0.1", port), 60).close()


mspdebug_sees_a_cut_rolled_back()
the_monitor_cuts_the_power()
scheduled_cuts_can_be_caught_and_a_detached_run_goes_on()
an_endless_run_can_be_interrupted_and_a_fault_stops_it()
bad_packets_are_refused()
the_port_is_on_loopback_and_is_not_shared()

"""Refuse the network. conftest.py puts this in the tests' process, and in every one they start."""

import sys


def refuse(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        address = arguments[1] if event == "socket.connect" else arguments
        if isinstance(address, tuple) and address[0] not in ("127.0.0.1", "::1", "localhost", None):
            raise OSError(f"the tests must not use the network, but {address[0]} was asked for")


sys.addaudithook(refuse)

"""An MLLP server from python-hl7. It prints each message as that library reads it, as JSON."""

import asyncio
import json
import sys

from hl7.mllp import start_hl7_server


def fields_of(message, segment):
    """Each field's components, unescaped, by the field's number."""
    return [
        [message.unescape(part) for part in str(field).split("^")] for field in segment
    ]


async def serve(reader, writer):
    try:
        while True:
            message = await reader.readmessage()
            print(json.dumps([fields_of(message, each) for each in message]), flush=True)
            writer.writemessage(message.create_ack())
            await writer.drain()
    except asyncio.IncompleteReadError:
        writer.close()


async def main():
    server = await start_hl7_server(serve, "127.0.0.1", int(sys.argv[1]), encoding="utf-8")
    await server.serve_forever()


asyncio.run(main())

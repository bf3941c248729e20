"""A Redis and a mail server that a test starts for itself, and may do with as it likes."""

import asyncio
import base64
import json
import socket
import subprocess
from contextlib import suppress

import redis

from tests.notices import MailServer
from tests.product import wait_for


class OwnRedis:
    """It saves nothing, so it comes back empty."""

    def __init__(self, folder):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self._port = free.getsockname()[1]
        self._folder, self._process = folder, None
        self.url = f"redis://127.0.0.1:{self._port}/0"

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", str(self._port), "--save", "", "--logfile", "redis.log"]
        self._process = subprocess.Popen(["redis-server", *options], cwd=self._folder)
        assert wait_for(self._answering_process, "Redis to start") == self._process.pid

    def kill(self):
        self._process.kill()
        self._process.wait()

    def empty(self):
        with redis.Redis.from_url(self.url) as client:
            client.flushall()

    def queue(self):
        """The task and arguments of each message that waits."""
        with redis.Redis.from_url(self.url) as client:
            messages = [
                json.loads(text) for key in client.keys("*:celery") for text in client.lrange(key, 0, -1)
            ]
        return [(each["headers"]["task"], json.loads(base64.b64decode(each["body"]))[0]) for each in messages]

    def _answering_process(self):
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url) as client:
            return client.info()["process_id"]


class StallingMailServer(MailServer):
    """Takes the message to `stalls_on`, and then never finishes its answer."""

    def __init__(self, stalls_on):
        super().__init__()
        self.stalls_on = stalls_on

    async def handle_DATA(self, server, session, envelope):
        answer = await super().handle_DATA(server, session, envelope)
        while envelope.rcpt_tos == [self.stalls_on]:
            await server.push("250-Wait")  # a line of an answer with more to come, so no time-out helps
            await asyncio.sleep(1)
        return answer

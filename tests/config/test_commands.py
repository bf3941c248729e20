"""The `optionsbok` command, run as a process from a folder outside the checkout."""

import signal
import socket
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import pytest

from config import demo
from tests.product import Installation, installation, wait_for

ENQUEUE = "from issuers.services import jobs; jobs.enqueue(kind='unheard-of')"


@pytest.fixture
def product(tmp_path):
    product = Installation(tmp_path)
    yield product
    product.stop()


@pytest.fixture
def taken_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener.getsockname()[1]


def fetch(url, cookies=None, **headers):
    opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(cookies))
    try:
        with opener.open(Request(url, headers=headers), timeout=60) as response:
            return response.status, response.read().decode()
    except HTTPError as error:
        return error.code, ""


def refusal(done):
    assert done.returncode != 0
    assert "Traceback" not in done.stderr
    return done.stderr


@pytest.mark.parametrize("args", [["help"], ["calculate", "none.toml"], ["preview", "quotes", "none.csv"]])
def test_commands_that_need_no_data_leave_no_trace(product, args):
    done = product.run(*args)

    assert args[-1] in done.stdout + done.stderr
    assert not product.home.exists()


@pytest.mark.parametrize(
    ("variables", "command", "words"),
    [
        ({"OPTIONSBOK_SWEEP_SECONDS": "often"}, "serve", "OPTIONSBOK_SWEEP_SECONDS must be a whole number"),
        ({"OPTIONSBOK_SENDER": "nobody"}, "serve", "HINT: Set OPTIONSBOK_SENDER"),
        ({}, "worker", "REDIS_URL is not set"),
        ({}, "beat", "REDIS_URL is not set"),
    ],
)
def test_bad_configuration_gets_a_plain_answer(product, variables, command, words):
    product.env |= variables

    assert words in refusal(product.run(command))


def test_a_database_that_does_not_answer_is_named(product):
    product.env["DATABASE_URL"] = f"postgres:///bok?host={product.folder}"

    assert "Cannot open the database" in refusal(product.run("serve", "--port", 0))


@pytest.mark.parametrize("command", ["serve", "demo"])
def test_a_port_in_use_is_named(product, taken_port, command):
    assert f"Port {taken_port} is in use" in refusal(product.run(command, "--port", taken_port))
    assert not product.home.exists()


def test_serve_takes_an_empty_folder_to_the_first_user(product):
    product.serve()

    status, page = fetch(product.setup_link, **{"Accept-Language": "en"})
    assert status == 200
    assert 'lang="sv"' in page
    assert fetch(f"{product.url}/static/unfold/css/styles.css")[0] == 200
    assert product.home.stat().st_mode & 0o777 == 0o700
    assert (product.home / "optionsbok.sqlite3").read_bytes()[18] == 2  # the file format's mark for WAL
    assert product.stop(signal.SIGINT) == [0]
    assert product.log.endswith("Stop with Ctrl-C.\n")
    assert {path.name for path in product.folder.iterdir()} == {"home", "output.log"}  # where it was started


def test_only_the_sites_own_name_is_answered(server):
    assert fetch(server.setup_link)[0] == 200
    assert fetch(server.setup_link, Host="other.example")[0] == 400
    assert "'other.example'. If that is the site, set OPTIONSBOK_URL." in server.log


def test_every_process_stops_cleanly_when_told_to(server):
    assert set(server.stop(signal.SIGTERM)) == {0}


@pytest.mark.database
@pytest.mark.parametrize("sweep_seconds", ["1", "3600"], ids=["periodic", "at-start-up"])
def test_a_job_that_nobody_was_told_of_is_swept_up(tmp_path, migrated_installation, sweep_seconds):
    silently = f"from django.conf import settings; settings.JOB_NUDGER = None; {ENQUEUE}"
    with installation(tmp_path, like=migrated_installation) as product:
        product.env["OPTIONSBOK_SWEEP_SECONDS"] = sweep_seconds
        if sweep_seconds == "1":
            product.serve()
            product.python(silently)
        else:
            product.python(silently)
            product.serve()

        assert wait_for(
            lambda: "(unheard-of) failed on attempt 1" in product.log, "the worker to try the job"
        )


def test_the_demo_keeps_to_itself_and_can_be_started_again(product):
    nowhere = product.folder / "nowhere"
    product.env |= {
        "DATABASE_URL": f"postgres:///real?host={nowhere}",
        "REDIS_URL": f"redis+socket://{nowhere}",
        "EMAIL_URL": "not even an address",
        "OPTIONSBOK_URL": "https://optioner.example.se",
    }
    assert "Loading" in product.manage("demo", "--no-serve")

    greeting = product.serve("demo")

    assert "Loading" not in greeting
    assert product.url.startswith("http://127.0.0.1:")
    assert all(word in greeting for word in [demo.PASSWORD, *(email for _role, email in demo.SIGN_INS)])
    cookies = CookieJar()
    assert fetch(f"{product.url}/", cookies)[0] == 200
    assert [cookie.name for cookie in cookies] == ["optionsbok_demo_csrf"]
    assert [path.name for path in product.home.iterdir()] == ["demo"]
    assert product.stop() == [0]
    assert not product.errors()


def test_a_demo_that_fails_to_load_leaves_nothing_and_a_reset_loads_again(product):
    product.env["DJANGO_SETTINGS_MODULE"] = "config.demo_settings"
    script = """
from django.core.management import call_command
from config import demo
from issuers.models import User
def load():
    User.objects.create(email=f"{attempt}@example.se")
    assert attempt != "fails"
demo.load = load
for attempt in ("fails", "loads", "kept", "reset"):
    try:
        call_command("demo", no_serve=True, reset=attempt == "reset")
    except AssertionError:
        pass
    print("users:", *User.objects.values_list("email", flat=True))
"""
    lines = [line for line in product.python(script).splitlines() if line.startswith("users:")]

    assert lines == [
        "users:",
        "users: loads@example.se",
        "users: loads@example.se",
        "users: reset@example.se",
    ]


def test_the_demo_never_resets_a_folder_that_is_not_its_own(product):
    precious = product.home / "demo" / "minutes.txt"
    precious.parent.mkdir(parents=True)
    precious.touch()

    assert "something other than the demo" in refusal(product.run("demo", "--reset", "--no-serve"))
    assert precious.exists()

"""Settings, read from the environment. docs/operations.md lists the variables.

Importing this module writes nothing, so commands that need no data leave no trace.
"""

import os
from pathlib import Path

from django.utils.functional import lazy
from environ import Env

from config import environment, home
from issuers.base import limits

PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside this package; a checkout has them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
DATA_DIR = home.locate()

DEBUG = Env().bool("OPTIONSBOK_DEBUG", False)
DEMO = False
SECRET_KEY = lazy(home.secret_key, str)(DATA_DIR)

# Address

PUBLIC_URL = os.environ.get("OPTIONSBOK_URL", "")  # without it, `serve` sets the address from its own port
SITE_URL: str
globals().update(environment.address(PUBLIC_URL or "http://127.0.0.1:8000"))
SESSION_COOKIE_NAME = "optionsbok_session"
CSRF_COOKIE_NAME = "optionsbok_csrf"
LANGUAGE_COOKIE_NAME = "optionsbok_language"

# Application

INSTALLED_APPS = [
    "config",
    "warrants",
    "issuers",
    "unfold.apps.BasicAppConfig",
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "simple_history",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "drf_spectacular_sidecar",  # Swagger's static files. The API's other libraries load with the URLs
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "issuers.admin.middleware.protective_headers",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "issuers.admin.middleware.language",
    "django.contrib.messages.middleware.MessageMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "issuers.admin.middleware.session_guard",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
]
ROOT_URLCONF = "config.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "issuers.admin.middleware.upload_limit",
            ],
        },
    },
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"
DOCUMENT_TEMPLATES = ASSETS / "templates" / "documents"
SIMPLE_HISTORY_REVERT_DISABLED = True

# Database

DATABASES = {"default": environment.database(os.environ.get("DATABASE_URL", ""), DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Sign-in

AUTH_USER_MODEL = "issuers.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
IDLE_MINUTES = environment.whole_number("OPTIONSBOK_IDLE_MINUTES", 30)

ACCOUNT_ADAPTER = "issuers.admin.sign_in.Adapter"
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]  # also shapes the sign-in form; sign-up has no route
ACCOUNT_EMAIL_VERIFICATION = "none"  # a password is only ever chosen through a link sent to the address
ACCOUNT_SESSION_REMEMBER = False
ACCOUNT_REAUTHENTICATION_METHODS = ["password"]
ACCOUNT_RATE_LIMITS = {
    "login": None,
    "login_failed": "50/15m/ip,5/15m/key",
    "reset_password": "20/15m/ip,3/15m/key",
    "change_password": "10/15m/user",
}
MFA_SUPPORTED_TYPES = ["totp", "recovery_codes"]
MFA_TOTP_ISSUER = "Optionsbok"
MFA_TOTP_TOLERANCE = 1  # a phone's clock may be half a minute out
SESSION_EXPIRE_AT_BROWSER_CLOSE = True

# Failed attempts and used codes are counted here, so that all processes share them and a restart keeps them.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "issuers_cacheentry",
        "OPTIONS": {"MAX_ENTRIES": 200_000},
    }
}

# API. Each route's classes are set in issuers/api/kit/views.py.

API_REQUESTS_A_MINUTE = environment.whole_number("OPTIONSBOK_API_REQUESTS", 600)
REST_FRAMEWORK = {"URL_FORMAT_OVERRIDE": None}

# Language and time

LANGUAGE_CODE = "sv"
LANGUAGES = [("sv", "Svenska"), ("en", "English")]
LOCALE_PATHS = [PACKAGE / "locale"]
FORMAT_MODULE_PATH = "config.formats"
TIME_ZONE = "Europe/Stockholm"

# Files

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True  # no collectstatic step
MEDIA_ROOT = DATA_DIR / "documents"  # no URL leads here: views hand documents out, after checking the role
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700
DATA_UPLOAD_MAX_MEMORY_SIZE = 3 * limits.MAX_UPLOAD_BYTES  # a pasted table triples when it is URL-encoded

# Mail

DEFAULT_FROM_EMAIL = os.environ.get("OPTIONSBOK_SENDER") or "Optionsbok <optionsbok@localhost>"
EMAIL_FILE_PATH = DATA_DIR / "mail"
EMAIL_TIMEOUT = 30
globals().update(environment.mail(os.environ.get("EMAIL_URL", "")))

# Background work

REDIS_URL = os.environ.get("REDIS_URL", "")
SWEEP_SECONDS = environment.whole_number("OPTIONSBOK_SWEEP_SECONDS", 60)
JOB_NUDGER: str | None = "config.celery.nudge"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "django.security.DisallowedHost": {"filters": [environment.explain_refused_host]},
        "waitress.queue": {"level": "ERROR"},
    },
}

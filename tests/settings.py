"""The product's own settings, pointed at a scratch folder. DATABASE_URL and REDIS_URL are honoured."""

import atexit
import os
import shutil
import tempfile

os.environ["OSPFWEB_DATA_DIR"] = tempfile.mkdtemp(prefix="ospfweb-tests-")
atexit.register(shutil.rmtree, os.environ["OSPFWEB_DATA_DIR"], ignore_errors=True)

from ospfweb.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Unit tests play the worker themselves; tests/system starts real ones.
CELERY_BROKER_URL = ""
# Each test client would otherwise index every static file.
WHITENOISE_AUTOREFRESH = True

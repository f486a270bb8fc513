"""Firefox and WebKitGTK under Selenium. Playwright drives only its own builds of them."""

import os
import shutil

from selenium import webdriver
from selenium.webdriver.firefox.service import Service as FirefoxService
from selenium.webdriver.webkitgtk.service import Service as WebKitService

# Nothing in a test may leave this machine.
_QUIET = {
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.region.network.url": "",
    "datareporting.policy.dataSubmissionEnabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "toolkit.telemetry.enabled": False,
}


def firefox(home):
    """Headless. It saves downloads in `home`."""
    options = webdriver.FirefoxOptions()
    options.binary_location = _program("firefox-esr", "firefox")
    options.add_argument("--headless")
    downloads = {"browser.download.folderList": 2, "browser.download.dir": str(home)}
    options.preferences.update(_QUIET | downloads)
    return webdriver.Firefox(options, FirefoxService(_program("geckodriver"), env=_within(home)))


def webkit(home):
    """It needs a screen, which xvfb-run can give. It saves downloads in `home`."""
    options = webdriver.WebKitGTKOptions()
    options.add_argument("--automation")
    return webdriver.WebKitGTK(
        options, WebKitService(_program("WebKitWebDriver"), env=_within(home))
    )


def _program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    assert found, f"{names[0]} is not on PATH. `make test-browsers` installs it."
    return found


def _within(home):
    """An environment that leaves the user's own settings alone."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    return kept | {"HOME": str(home)}

import pytest

from scripts.browser import chromium, serve
from tests.browser.driver import App


@pytest.fixture(scope="session")
def server():
    with serve() as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    """Playwright holds the event loop while it runs, so it must end before other tests start."""
    with chromium() as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Open a page as a new visitor. Every visit must end with no fault and no outside request."""
    apps = []

    def open_page(path, url=server.url, script="", **options):
        context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}} | options)
        if script:
            context.add_init_script(script)
        apps.append(App(context.new_page(), url))
        apps[-1].page.goto(f"{url}/{path}")
        return apps[-1]

    yield open_page
    for app in apps:
        faults = app.page.locator("[data-testid=stException], .katex-error").all_inner_texts()
        app.page.context.close()
        assert not faults and not app.faults

# make deps browser-test    lay the HTML pages out in headless Chromium; overflow or unreadable text fails

.PHONY: browser-test

browser-test: $(BUILD)/panelc
	BUILD='$(abspath $(BUILD))' PYTHONPATH=tests/e2e python3 -B -m unittest discover -s tests/browser

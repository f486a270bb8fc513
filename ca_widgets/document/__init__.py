"""What an explorer shows, as one immutable value, and every way to change, save and script it.

Start at `document.py`. Nothing here knows of widgets.
"""

"""The error for a name that ``ledchain`` does not have."""


def unknown_name(name: str) -> Exception:
    return AttributeError(
        f"ledchain has no {name!r}. Its drivers are SK6812, SK6812_SPI, SK6812_PIO and"
        + " LC8822, and the kinds of LED are in ledchain.parts"
    )

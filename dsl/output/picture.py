"""The value of `draw` in a notebook."""


class Picture(str):
    """Reads as the file's path, if there is one, and carries the image."""

    svg: str

    @classmethod
    def of(cls, text: str, svg: str) -> "Picture":
        picture = cls(text)
        picture.svg = svg
        return picture

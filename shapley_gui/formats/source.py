"""`Source`, a file's name and bytes. No reader opens a file itself."""

from dataclasses import dataclass, field
from pathlib import Path

from shapley_gui.errors import InputError
from shapley_gui.formats.limits import MAX_FILE_BYTES


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes = field(repr=False)

    @classmethod
    def from_path(cls, path: str | Path) -> "Source":
        """Reads the whole file. Raises `InputError` if it is missing, locked or too large."""
        path = Path(path)
        name = path.name or str(path)
        try:
            if path.is_dir():
                raise InputError(str(path), "", "This is a folder.", "Choose a file inside it.")
            if path.stat().st_size > MAX_FILE_BYTES:
                raise file_too_large(name)
            with path.open("rb") as stream:
                # A pipe does not tell its size.
                data = stream.read(-1 if path.is_file() else MAX_FILE_BYTES + 1)
        except (FileNotFoundError, NotADirectoryError, ValueError) as error:
            remedy = "Check its name and its folder."
            raise InputError(str(path), "", "There is no such file.", remedy) from error
        except OSError as error:
            cause = f"The file cannot be opened ({error.strerror or error})."
            remedy = "Check that you may read it and that no other program has locked it."
            raise InputError(str(path), "", cause, remedy) from error
        if len(data) > MAX_FILE_BYTES:
            raise file_too_large(name)
        return cls(name, data)

    @classmethod
    def from_text(cls, name: str, text: str) -> "Source":
        """Returns a source that holds the text as UTF-8, as if from a file called `name`."""
        return cls(name, text.encode("utf-8", errors="replace"))

    @property
    def ending(self) -> str:
        """The name's extension in lower case, without the point and any .gz, as in 'csv'."""
        return Path(self.name.lower().removesuffix(".gz")).suffix[1:]


def file_too_large(name: str) -> InputError:
    """Returns the error, for the caller to raise, for a file above `MAX_FILE_BYTES`."""
    cause = f"The file holds more than the limit of {MAX_FILE_BYTES // 10**6} MB."
    return InputError(name, "", cause, "Save only the part of the network that you need.")

"""The one family of errors: each is a sentence, in both languages, that names the thing at fault."""

from marc2rdf.i18n import Text


class Marc2RdfError(Exception):
    """Something that the user can put right. The command line prints it and exits with 2."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return str(self.text)


class InputError(Marc2RdfError):
    """A file that cannot be opened, or that does not hold records."""


class RecordError(Marc2RdfError):
    """One record that cannot be read or written, with its id where that can be told. The others go on."""

    def __init__(self, text: Text, id: str = "") -> None:
        super().__init__(text)
        self.id = id


class SettingsError(Marc2RdfError):
    """A flag or a setting with a value that makes no sense."""


class RulesError(SettingsError):
    """A library's own mapping rules that cannot be used."""


class ShapesError(Marc2RdfError):
    """Shapes or waivers that cannot be applied."""


class CatalogError(Marc2RdfError):
    """A catalogue that cannot be opened or changed."""


class BusyError(CatalogError):
    """Files that another process is changing."""


class QueryError(Marc2RdfError):
    """A SPARQL request that was refused or that failed. `status` is the HTTP status that says why."""

    def __init__(self, text: Text, status: int = 400) -> None:
        super().__init__(text)
        self.status = status

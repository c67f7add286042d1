"""The addresses of the site's pages."""

from urllib.parse import quote, urlencode

DATABASE = "brinedb"
STATIC_PATH = "-/brinedb"


class Links:
    def __init__(self, base_url: str, units: str = "") -> None:
        self._base_url, self.units = base_url, units

    def keeping(self, units: str) -> "Links":
        """Links that pass this position of the units switch on."""
        return Links(self._base_url, units)

    def __call__(self, /, *parts: object, **query: object) -> str:
        """`link("systems", "CaCl2", property="density")`. An argument that is None is left out."""
        path = "/".join(quote(str(part), safe="()+") for part in parts)
        if self.units and parts[:1] not in ((DATABASE,), ("-",)):
            query = {"units": self.units} | query
        arguments = urlencode({name: value for name, value in query.items() if value is not None})
        return f"{self._base_url}{path}{'?' if arguments else ''}{arguments}"

    def path(self, *parts: object) -> str:
        """With no arguments, as a form's action."""
        return self(*parts, units=None)

    def static(self, name: str) -> str:
        return f"{self._base_url}{STATIC_PATH}/{name}"

    def table(self, name: str, **filters: object) -> str:
        return self(DATABASE, name, **{f"{column}__exact": value for column, value in filters.items()})

    def download(self, name: str, **filters: object) -> str:
        return self.table(f"{name}.csv", **filters)

    @staticmethod
    def doi(doi: str) -> str:
        return f"https://doi.org/{quote(doi, safe='/()')}"

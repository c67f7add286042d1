"""Whether what is stored is whole, well-formed, and reproduces its check values."""

from collections.abc import Iterator

from brinedb.chemistry.records import Source
from brinedb.errors import InputError
from brinedb.models.checks import failed_checks
from brinedb.models.registry import build_model, reference_to
from brinedb.query.catalogue import Catalogue
from brinedb.store.connection import Store
from brinedb.store.read import read_source, source_digests
from brinedb.store.stamp import damage
from brinedb.store.write import digest


def validate(store: Store, catalogue: Catalogue) -> tuple[int, list[str]]:
    """The number of check values that were run, and a message for each problem."""
    with store.reading():
        problems, checks = list(damage(store)), 0
        for key, stored in sorted(source_digests(store).items()):
            source = read_source(store, key)
            if digest(source) != stored:
                problems.append(
                    f"{key} has been changed since it was stored. Remove it, and import it again."
                )
            checks += sum(len(correlation.checks) for correlation in source.correlations)
            problems += _failed_checks(source, catalogue)
    return checks, problems


def _failed_checks(source: Source, catalogue: Catalogue) -> Iterator[str]:
    for correlation in source.correlations:
        try:
            failures = failed_checks(
                build_model(correlation, catalogue.system(correlation.system), catalogue.resolve)
            )
        except InputError as error:
            failures = [str(error)]
        yield from (f"{reference_to(correlation)}: {failure}" for failure in failures)

"""What an import did."""

from collections import Counter
from dataclasses import dataclass, field


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


@dataclass(repr=False)
class ImportReport:
    dry_run: bool = False
    # By source key: "added", "replaced" or "unchanged". In a dry run, what would have happened.
    sources: dict[str, str] = field(default_factory=dict)
    # The ThermoML documents that hold nothing that brinedb keeps.
    empty_documents: int = 0
    # Values. Together, these two are all that the readable inputs hold.
    kept: int = 0
    skipped: Counter[str] = field(default_factory=Counter)
    # The kept values of added and replaced sources that are "absurd" or "unconverted", by reason.
    flagged: Counter[str] = field(default_factory=Counter)
    # How a table's columns were read, and each absurd value.
    notes: list[str] = field(default_factory=list)
    # One message for each input that was refused.
    failures: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        outcomes = Counter(self.sources.values())
        if len(self.sources) == 1:
            lines = [f"{key}: {outcome}" for key, outcome in self.sources.items()]
        else:
            details = ", ".join(f"{number:,} {outcome}" for outcome, number in sorted(outcomes.items()))
            lines = [_count(len(self.sources), "source") + (f": {details}" if details else "")]
        if self.empty_documents:
            lines.append(f"{_count(self.empty_documents, 'document')} with nothing to keep")
        if self.failures:
            lines.append(f"{_count(len(self.failures), 'input')} refused")
        skipped = self.skipped.total()
        lines.append(f"{_count(self.kept + skipped, 'value')}: {self.kept:,} kept, {skipped:,} skipped")
        lines += [f"{number:>9,}  kept as printed, {reason}" for reason, number in self.flagged.most_common()]
        lines += [f"{number:>9,}  skipped: {reason}" for reason, number in self.skipped.most_common()]
        if self.dry_run:
            lines.append("Dry run: nothing was stored.")
        return "\n".join(lines)

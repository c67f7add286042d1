"""What the recommended model predicts unmeasured salts and mixtures from."""

from brinedb.models.forms.ion_family import IonFamily


class IonTrends(IonFamily):
    """The trends, each ion's coefficients and the mixing terms. It answers nothing, so it is read late."""

    gives = ()


FORM = IonTrends

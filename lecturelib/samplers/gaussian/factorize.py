"""Four square roots of a covariance matrix: each is an A with A A' = cov."""

import numpy as np
from numpy.typing import ArrayLike

from .._core.floats import Array
from .._core.inputs import as_choice
from ._covariance import Symmetric, as_symmetric, check_factor
from ._lapack import by_lapack, left_svd

METHODS = ("auto", "cholesky", "pivoted", "spectral", "sqrt")


def factorize(cov: ArrayLike, method: str = "auto") -> Array:
    r"""A matrix $A$ with $AA^\top = Σ$, to rounding.

    Plain version, in the book's "All the algorithms": ``cholesky``.

    Parameters
    ----------
    cov : array_like, shape (n, n)
        $Σ$, a symmetric positive semidefinite matrix, of order at most 20,000.
    method : {"auto", "cholesky", "pivoted", "spectral", "sqrt"}
        ``"cholesky"`` is lower triangular, costs $n^3/3$ operations and needs a definite matrix.
        ``"pivoted"`` has one column for each unit of the rank $r$ and costs $O(n^2 r)$.
        ``"spectral"`` has orthogonal columns, the longest first, and ``"sqrt"`` is symmetric;
        both cost many times more than Cholesky. ``"auto"`` is Cholesky, or pivoted if ``cov``
        is singular.

    Returns
    -------
    ndarray
        Of shape (n, r) if pivoted, and (n, n) otherwise.

    Raises
    ------
    ValueError
        If ``cov`` is not a covariance matrix, or is singular and the method is ``"cholesky"``.

    Notes
    -----
    Rank and validity are judged on the correlation matrix, so the units of the components do
    not matter. There, an asymmetry or a negative eigenvalue under 1.5e-8 passes for rounding
    (3.5e-4 for float32 input), and so does a remaining variance under about (n + 20) × 4e-16
    (1e-6 for float32).

    A matrix made by subtraction, such as a posterior, has errors on the scale of its prior. Those
    are forgiven up to about 1e-6 of its largest variance, if it shows such rounding.

    Examples
    --------
    >>> import lecturelib as ll
    >>> ll.factorize([[4, 2], [2, 2]]).tolist()
    [[2.0, 0.0], [1.0, 1.0]]
    >>> ll.factorize([[1, 2], [2, 4]]).tolist()
    [[1.0], [2.0]]
    """
    method = as_choice(method, "method", METHODS)
    Sigma = as_symmetric(cov, "cov")
    A = by_lapack(Sigma, method)  # Cholesky's steps, plain or pivoted, in compiled code
    spoilt = A is None
    if A is None:
        A = _pivoted_with_repairs(Sigma)
    if spoilt or Sigma.fault:
        check_factor(A, Sigma)
    if spoilt and method == "cholesky":
        raise ValueError(
            'cov is singular, at least to rounding, and "cholesky" needs a definite matrix; '
            'use method="pivoted", "spectral", "sqrt" or "auto"'
        )
    return _from_eigenvectors(A, method) if method in ("spectral", "sqrt") else A


def _pivoted_with_repairs(Sigma: Symmetric) -> Array:
    """The steps of pivoted Cholesky, for a matrix that rounding has made slightly indefinite.

    LAPACK takes the same steps many times faster, and serves for every sound matrix, singular or
    not. This loop runs only when LAPACK's factor does not reproduce Σ, as for a posterior that was
    computed by subtraction, or to find out why a matrix must be refused. The repair is in step 3.
    """
    n, k = len(Sigma.entries), 0
    A, diagonal = np.zeros((n, n), order="F"), Sigma.sd**2  # of R = Σ - A A', never formed
    zero = Sigma.negligible * diagonal
    while (live := diagonal > zero).any():  # 2. stop when the pivot is 0
        p = np.where(live, diagonal, 0).argmax()  # 1. the largest R_pp
        root = np.sqrt(diagonal[p])
        column = Sigma.entries[p] - A[:, :k] @ A[p, :k]
        A[:, k] = column.clip(-diagonal[p], diagonal[p]) / root  # 3. no entry may exceed the pivot
        diagonal -= A[:, k] ** 2  # 4. R becomes R - a_k a_k'
        diagonal[p], k = 0, k + 1
    return A[:, :k].copy()


def _from_eigenvectors(A: Array, method: str) -> Array:
    """U D^(1/2) or U D^(1/2) U', where Σ = U D U' and the eigenvalues decrease.

    If any factor has the SVD U S V', then D = S². Found in this way, no eigenvalue is negative
    and a small variance is not lost beside a large one.
    """
    sd = np.linalg.norm(A, axis=1)
    U, s = left_svd(A, sd)
    root = U * s
    if method == "sqrt":  # of two mirror entries keep the more accurate, that in the shorter row
        root, place = root @ U.T, np.argsort(np.argsort(sd))
        return np.where(place[:, None] < place, root, root.T)
    if root.size:  # make each column's first sizeable entry positive, whichever sign LAPACK chose
        first = (np.abs(root) >= 1e-3 * np.abs(root).max(axis=0)).argmax(axis=0)
        root *= np.sign(root[first, np.arange(len(s))])
    return np.pad(root, ((0, 0), (0, len(A) - len(s))))

"""An exception for each status. Its text is the library's message."""

import typing as _typing

from . import constants as _constants


class Error(Exception):
    """Any failed call. A status without a class of its own is raised as this."""

    status = _constants.ERR_INVALID
    # From insert_requests(): the decisions that stand. Their number is the row at fault.
    decided: _typing.Sequence[_typing.Any] = ()


class InvalidError(Error):
    status = _constants.ERR_INVALID


class NoMemoryError(Error):
    status = _constants.ERR_NOMEM


class LimitError(Error):
    status = _constants.ERR_LIMIT


class NotFoundError(Error):
    status = _constants.ERR_NOT_FOUND


class DuplicateError(Error):
    status = _constants.ERR_DUPLICATE


class StateError(Error):
    status = _constants.ERR_STATE


class ClockError(Error):
    status = _constants.ERR_CLOCK


class StaleError(Error):
    status = _constants.ERR_STALE


class UnreachableError(Error):
    status = _constants.ERR_UNREACHABLE


class FileError(Error):
    status = _constants.ERR_IO


class FormatError(Error):
    status = _constants.ERR_FORMAT


class UnsupportedError(Error):
    status = _constants.ERR_UNSUPPORTED


class InfeasibleError(Error):
    status = _constants.ERR_INFEASIBLE
    reason = _constants.REASON_NONE  # from set_routes(): the rule that is broken

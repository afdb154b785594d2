"""WAV and FLAC."""

import io
import re

import numpy as np
import soundfile

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.io import limits
from wli.io.options import ReadOptions
from wli.io.table import Table

_UNSTATED = 2**62
"""libsndfile gives a clip that states no length at least so many frames."""
_CUT = re.compile(r"^data *: (\d+) \(should be (\d+)\)", re.MULTILINE)
_BLOCK = 2**16


class _Stream(soundfile.SoundFile):
    """A clip that is only read forwards. soundfile would seek after each block, which fails if no length is stated."""

    def seekable(self) -> bool:
        return False


def _frames(sound: soundfile.SoundFile) -> Array:
    blocks = [np.empty((0, sound.channels))]
    limits.require_within(
        sound.frames * sound.channels * (sound.frames < _UNSTATED), limits.MAX_SAMPLES, "samples in the clip"
    )
    while len(block := sound.read(_BLOCK, always_2d=True)):
        blocks.append(block)
        limits.require_within(sum(own.size for own in blocks), limits.MAX_SAMPLES, "samples in the clip")
    return np.concatenate(blocks)


def load(data: bytes, options: ReadOptions) -> Table:
    with _Stream(io.BytesIO(data)) as sound:
        frames, rate, subtype, cut = _frames(sound), sound.samplerate, sound.subtype, _CUT.search(sound.extra_info)
    if not len(frames):
        raise InputError("The clip has no samples.")
    # A recorder that writes a stream cannot know its length, and states the largest there is.
    stated, found = map(int, cut.groups()) if cut else (0, 0)
    is_cut = found < stated < 2**31 - 2**16
    notes = (
        (f"The file is cut short: it holds {found / stated:.1%} of the sound that its header states.",)
        if is_cut
        else ()
    )
    channels = {f"channel {number}": channel for number, channel in enumerate(frames.T, 1)}
    alike = all(np.array_equal(channel, frames[:, 0], equal_nan=True) for channel in frames.T[1:])
    return Table(
        channels, notes=notes, dt=1 / rate, audio_subtype=subtype, default_values="channel 1" if alike else None
    )

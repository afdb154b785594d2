"""WAV and FLAC."""

import io

import numpy as np
import soundfile

from wli.base.errors import InputError
from wli.io import limits
from wli.io.options import ReadOptions
from wli.io.table import Table


def load(data: bytes, options: ReadOptions) -> Table:
    with soundfile.SoundFile(io.BytesIO(data)) as sound:
        limits.require_within(sound.frames * sound.channels, limits.MAX_SAMPLES, "samples in the clip")
        # For a compressed clip, soundfile must be told how many frames to read.
        frames = sound.read(sound.frames, always_2d=True)
        rate, subtype = sound.samplerate, sound.subtype
    if not len(frames):
        raise InputError("The clip has no samples.")
    channels = {f"channel {number}": channel for number, channel in enumerate(frames.T, 1)}
    alike = all(np.array_equal(channel, frames[:, 0], equal_nan=True) for channel in frames.T[1:])
    return Table(channels, dt=1 / rate, audio_subtype=subtype, default_values="channel 1" if alike else None)

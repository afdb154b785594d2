"""Fast iterative hard thresholding (Cai, Wang and Wei, 2019). It is told the rank, and proves nothing."""

import numpy as np
from scipy import fft


def fiht(samples: np.ndarray, rank: int, tolerance: float = 1e-8, most_steps: int = 500) -> np.ndarray:
    """Gradient steps on a complex record, each projected onto its Hankel matrix's tangent space and cut to `rank`."""
    size, observed = samples.size, ~np.isnan(samples)
    height, length, share = (size + 1) // 2, fft.next_fast_len(size), observed.mean()
    width, given = size - height + 1, np.nan_to_num(samples)
    counts = np.minimum(np.minimum(np.arange(1, size + 1), np.arange(size, 0, -1)), height)

    def hankel_times(spectrum: np.ndarray, vectors: np.ndarray, count: int) -> np.ndarray:
        return fft.ifft(spectrum * fft.fft(vectors.T.conj(), length).conj())[:, :count].T

    spectrum, right = fft.fft(given / share, length), np.random.default_rng(0).standard_normal((width, rank + 8))
    for _ in range(6):
        left = np.linalg.qr(hankel_times(spectrum, right, height))[0]
        right, _, turn = np.linalg.svd(hankel_times(spectrum, left.conj(), width).conj(), full_matrices=False)
    left, right, signal = (left @ turn.conj().T)[:, :rank], right[:, :rank], np.zeros(size, complex)
    for _ in range(most_steps):
        spectrum = fft.fft(signal + observed * (given - signal) / share, length)
        columns, rows = hankel_times(spectrum, right, height), hankel_times(spectrum, left.conj(), width).conj()
        core = left.conj().T @ columns
        new_left, below = np.linalg.qr(columns - left @ core)
        new_right, beside = np.linalg.qr(rows - right @ core.conj().T)
        turn_left, values, turn_right = np.linalg.svd(np.block([[core, beside.conj().T], [below, 0 * core]]))
        left = np.hstack([left, new_left]) @ turn_left[:, :rank]
        right = np.hstack([right, new_right]) @ turn_right[:rank].conj().T
        sums = fft.fft(left.T * values[:rank, None], length) * fft.fft(right.T.conj(), length)
        signal, before = fft.ifft(sums.sum(axis=0))[:size] / counts, signal
        if not np.linalg.norm(signal - before) > tolerance * np.linalg.norm(signal):
            break
    return signal

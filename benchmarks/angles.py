"""The error in angle from one snapshot of a sparse array, and the measured radar's two strong sources."""

import warnings

import joblib
import numpy as np
from scipy.linalg import toeplitz

import wli
from benchmarks.report import pooled, share, table
from wli.arrivals import angles_of, frequencies_of
from wli.signals import noise_level, streams
from wli.trials.resolution import angle_bound, angle_error

SIZE, INNER, SPACING, SOURCES = 59, 7, 0.5, 2
WIDEST, CLOSEST = 60.0, 4.0
"""In degrees: the sources lie within this of broadside, and at least this far apart."""
SNRS_DB, SEEDS = (10, 20, 30, 40), range(34_000, 34_200)
DESIGNS = ("uniform", "mask", "adaptive", "spectral")
RADAR_SENSORS, RADAR_SEEDS, RADAR_REACH = 24, range(35_000, 35_300), 0.3


def coarray_music(snapshot: np.ndarray, count: int) -> np.ndarray:
    """Frequencies by MUSIC with spatial smoothing on the difference coarray (Pal and Vaidyanathan, 2010).

    The products of all pairs of sensors are averaged by their lag. The run of lags from 0 that has no hole stands for a
    uniform array, whose smoothed covariance is the square of their Toeplitz matrix. The peaks are found as roots.
    """
    filled, seen = np.nan_to_num(snapshot), ~np.isnan(snapshot) * 1.0
    products, pairs = (np.correlate(values, values, "full")[snapshot.size - 1 :] for values in (filled, seen))
    lags = np.argmin(np.append(pairs, 0) > 0)
    matrix = toeplitz(products[:lags] / pairs[:lags])
    noise = np.linalg.eigh(matrix @ matrix)[1][:, :-count]
    projector = noise @ noise.conj().T
    roots = np.roots([np.trace(projector, lag) for lag in range(lags - 1, -lags, -1)])
    inside = roots[np.argsort(np.abs(roots))[: lags - 1]]
    return np.angle(inside[-count:]) / (2 * np.pi)


def trial(snr_db: float, seed: int) -> dict[str, float]:
    """Every method is told the number of sources, and the programme also the noise."""
    tone_seed, angle_seed, noise_seed = streams(seed)
    angles = np.sort(np.random.default_rng(angle_seed).uniform(-WIDEST, WIDEST - CLOSEST, SOURCES)) + np.array(
        [0, CLOSEST]
    )
    drawn = wli.Mixture.random(SOURCES, tone_seed)
    sources, sensors = (
        wli.Mixture(frequencies_of(angles, SPACING), drawn.amplitude, drawn.phase),
        wli.sampling.nested(SIZE, INNER),
    )
    noise = noise_level(truth := sources.sample(SIZE), snr_db)
    snapshot = wli.sampling.hide(wli.sampling.add_noise(truth, noise, noise_seed), sensors)
    found = {}
    for design in DESIGNS:
        with warnings.catch_warnings(action="ignore"):
            done = wli.complete(snapshot, weights=design, noise=noise)
        found[design] = wli.lines.lines_of(done.signal, order=SOURCES).frequency if done.converged else np.empty(0)
    found["spectral, refitted"] = done.lines.frequency[:SOURCES] if done.converged else np.empty(0)
    found["coarray MUSIC"] = coarray_music(snapshot, SOURCES)
    errors = {name: angle_error(frequency, sources.frequency, SPACING) for name, frequency in found.items()}
    return errors | {"the bound": angle_bound(sources, sensors, noise, SPACING)}


def radar_angles(design: str, seed: int | None) -> np.ndarray:
    """The angles of the two strongest lines, from the whole array if there is no seed."""
    whole = wli.example("radar").samples
    samples = whole if seed is None else wli.sampling.hide(whole, wli.sampling.uniform(whole.size, RADAR_SENSORS, seed))
    with warnings.catch_warnings(action="ignore"):
        done = wli.complete(samples, weights=design)
    return np.sort(np.append(done.lines.angles(SPACING), [90, 90])[:2]) if done.converged else np.full(2, 90.0)


def main() -> None:
    with joblib.Parallel(-1) as parallel:
        runs = [parallel(joblib.delayed(trial)(snr_db, seed) for seed in SEEDS) for snr_db in SNRS_DB]
        for title, statistic in {
            "Median error": lambda errors: pooled(np.median, errors, form=".3f"),
            "Mean error": lambda errors: pooled(np.mean, errors),
            "Worst error": lambda errors: f"{max(errors):.1f}",
            "Over 1°": lambda errors: share(np.greater(errors, 1)),
        }.items():
            rows = ((name, *(statistic([errors[name] for errors in run]) for run in runs)) for name in runs[0][0])
            table((title, *(f"{snr_db} dB" for snr_db in SNRS_DB)), rows)
        whole = wli.example("radar").samples
        frequency, beam = np.fft.fftfreq(2**16), np.abs(np.fft.fft(whole, 2**16))
        peaks = np.flatnonzero((beam > np.roll(beam, 1)) & (beam >= np.roll(beam, -1)))
        known = np.sort(angles_of(frequency[peaks[np.argsort(-beam[peaks])[:2]]], SPACING))
        lines = radar_angles("uniform", None)
        print(f"\nThe whole array's beam peaks at {known.round(2)}, and its lines are at {lines.round(2)}.")
        rows = []
        for design in ("uniform", "spectral"):
            misses = np.abs(parallel(joblib.delayed(radar_angles)(design, seed) for seed in RADAR_SEEDS) - known).max(
                axis=1
            )
            rows.append((design, share(misses <= RADAR_REACH), pooled(np.median, misses), f"{misses.max():.1f}"))
        table(("Radar, refitted", f"Both within {RADAR_REACH}°", "Median of the larger miss", "Worst"), rows)


if __name__ == "__main__":
    main()

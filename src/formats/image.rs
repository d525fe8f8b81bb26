//! Writes a dispersion image as `.npy`, with a `.json` of the same stem for its axes.

use super::binary::little_endian;
use super::npy;
use super::sidecar::IMAGE;
use serde_json::json;

/// The version of the `.json` beside an image.
const SIDECAR_VERSION: u32 = 1;

/// An array of frequencies × velocities.
pub fn array(coherence: &[f32], frequencies: usize, velocities: usize) -> Vec<u8> {
    [&npy::header(frequencies, velocities)[..], &little_endian(coherence)].concat()
}

pub fn sidecar(frequencies: &[f64], velocities: &[f64]) -> Vec<u8> {
    let axes = json!({
        "format": IMAGE,
        "version": SIDECAR_VERSION,
        "axes": ["frequencies_hz", "velocities_m_s"],
        "frequencies_hz": frequencies,
        "velocities_m_s": velocities,
    });
    format!("{axes}\n").into_bytes()
}

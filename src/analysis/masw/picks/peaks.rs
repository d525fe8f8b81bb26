//! The peaks of an image that neither noise nor a stronger wave's side lobes could have made.

use crate::analysis::masw::array::Array;
use crate::analysis::masw::image::DispersionImage;
use crate::base::numeric::interpolating_polynomial;
use crate::data::corridor::Corridor;

/// A peak below this fraction of its frequency's highest may be a side lobe. Those of an even
/// spread reach 0.22, and twice that with a second wave or a gap.
const SIDE_LOBE: f64 = 0.45;
/// A peak's worth counts from this fraction of the noise's level, so that one that only just passes
/// can still carry a chain over a weak stretch.
const WORTHLESS: f64 = 0.8;

#[derive(Clone, Copy, Debug)]
pub struct Peak {
    /// The place of its frequency in the image.
    pub row: usize,
    /// Hz.
    pub frequency: f64,
    /// Cycles a metre.
    pub wavenumber: f64,
    pub coherence: f64,
    /// The greatest coherence at its frequency, among the waves that the array tells apart.
    pub highest: f64,
    /// What it adds to a chain.
    pub worth: f64,
}

impl Peak {
    /// m/s.
    pub fn velocity(&self) -> f64 {
        self.frequency / self.wavenumber
    }

    /// c/U between this peak and another: d ln k / d ln f. It is 1 where c is constant.
    pub fn steepness(&self, other: &Self) -> f64 {
        (other.wavenumber / self.wavenumber).ln() / (other.frequency / self.frequency).ln()
    }
}

/// The peaks in order of frequency, within any corridor.
pub fn find(image: &DispersionImage, array: &Array, corridor: Option<&Corridor>) -> Vec<Peak> {
    let DispersionImage { frequencies, velocities, coherence, .. } = image;
    let noise = array.noise_level();
    let (shortest, _) = array.wavelengths;

    let mut peaks = Vec::new();
    for (row, values) in coherence.chunks(velocities.len()).enumerate() {
        let frequency = frequencies[row];
        let unaliased = velocities.partition_point(|&velocity| velocity < shortest * frequency);
        let top = (unaliased..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b]));
        let Some(top) = top else { continue };
        let highest = f64::from(values[top]);
        let least = noise.max(SIDE_LOBE * highest);

        // Low frequencies count for more: they are fewer, and where the fundamental rules.
        let next = frequencies[(row + 1).min(frequencies.len() - 1)];
        let share = (next - frequencies[row.saturating_sub(1)]) / frequency.sqrt();

        for (&[before, own, after], trio) in values.array_windows().zip(velocities.array_windows())
        {
            let coherence = f64::from(own).min(1.0);
            if own <= before || own < after || coherence <= least {
                continue;
            }
            let wavenumber = crest(trio.map(|velocity| frequency / velocity), [before, own, after]);
            let is_admitted = corridor.is_none_or(|it| it.holds(frequency, frequency / wavenumber));
            // A long shot's side lobes are lifted where they lie on a short shot's wide peak.
            let cycles = (wavenumber - frequency / velocities[top]).abs() * array.least_length;
            let is_lifted = own < values[top] && cycles < 1.0;
            if array.resolves(wavenumber) && is_admitted && !is_lifted {
                let worth = (coherence - WORTHLESS * noise) * share;
                peaks.push(Peak { row, frequency, wavenumber, coherence, highest, worth });
            }
        }
    }
    peaks
}

/// The top of the parabola through three values.
fn crest(wavenumbers: [f64; 3], values: [f32; 3]) -> f64 {
    let middle = wavenumbers[1];
    let places = wavenumbers.map(|wavenumber| wavenumber - middle);
    let [_, slope, bend] = interpolating_polynomial(&places, values.map(f64::from));
    middle - 0.5 * slope / bend
}

//! Leaves out the traces that overloaded the recorder.
//!
//! Clipping spreads a wave's power to frequencies where the ground has little, with phases that are
//! not the ground's there. It is commonest beside the source, where the weights are greatest.

use crate::analysis::masw::shot::{Shot, listed};
use crate::analysis::masw::spectra::Series;
use crate::base::numeric::extent;

/// A trace's crests and troughs are the samples beyond this fraction of its greatest and its least,
const CREST: f32 = 0.995;
/// and their flanks those from this fraction to that. A round crest has half as many samples as its
/// flanks.
const FLANK: f32 = 0.95;
/// A clipped trace has this many times as many, and at least this many in all.
const FLAT_OVER_FLANKS: f64 = 1.2;
const LEAST_FLAT: usize = 6;
/// A faint trace of few counts has flat crests too. It is one whose least step is over this
/// fraction of its peak.
const COARSE: f64 = 0.005;
/// Clipped traces are better than none, so they stay unless this many others do.
const LEAST_LEFT: usize = 8;

/// The shot without its clipped traces, and a warning of those.
pub fn unclipped(shot: Shot, warnings: &mut Vec<String>) -> Shot {
    let (clipped, sound): (Vec<usize>, Vec<usize>) =
        (0..shot.traces.len()).partition(|&place| is_clipped(&shot.traces[place]));
    let mut channels: Vec<usize> = clipped.iter().map(|&place| shot.channels[place]).collect();
    channels.sort_unstable();

    if sound.len() < LEAST_LEFT {
        let fate = "too few channels are sound, so these are fitted though they are clipped";
        warnings.extend(listed(&shot.title, fate, &channels));
        return shot;
    }
    warnings.extend(listed(&shot.title, "clipped channels are left out", &channels));
    shot.part(&sound)
}

fn is_clipped(trace: &Series) -> bool {
    let (least, greatest) = extent(trace.samples.iter().map(|&sample| f64::from(sample)));
    let beyond = |fraction: f32| {
        let ordinary = fraction * least as f32..=fraction * greatest as f32;
        trace.samples.iter().filter(|sample| !ordinary.contains(sample)).count()
    };
    let flat = beyond(CREST);
    let flanks = beyond(FLANK) - flat;

    let steps = trace.samples.array_windows().map(|[one, next]| f64::from(next - one).abs());
    let (least_step, _) = extent(steps.filter(|&step| step > 0.0));
    flat >= LEAST_FLAT && flat as f64 > FLAT_OVER_FLANKS * flanks as f64 && least_step < COARSE
}

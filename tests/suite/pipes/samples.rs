//! The files that these tests start from.

use crate::support::*;

/// A desk with `three.su`, `three.su.gz` and `model.csv`.
pub fn desk() -> Desk {
    let desk = Desk::new();
    for name in ["three.su", "three.su.gz", "model.csv"] {
        std::fs::copy(data("cases/pipes").join(name), desk.path(name)).unwrap();
    }
    desk
}

/// Little-endian SU, whose traces are numbered from `first` and have 1000 samples of their place.
pub fn su(first: u32, traces: u32) -> Vec<u8> {
    let trace = |place: u32| {
        let mut header = vec![0; 240];
        header[..4].copy_from_slice(&(first + place).to_le_bytes());
        header[36..40].copy_from_slice(&(place + 1).to_le_bytes());
        header[114..116].copy_from_slice(&1000u16.to_le_bytes());
        header[116..118].copy_from_slice(&2000u16.to_le_bytes());
        [header, (place as f32).to_le_bytes().repeat(1000)].concat()
    };
    (0..traces).map(trace).collect::<Vec<_>>().concat()
}

/// Enough traces of [`su`] for 5 MB, which is more than is kept in memory.
pub const MANY: u32 = 1200;

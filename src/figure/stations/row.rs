//! One station's traces, with their synthetics and fits.

use crate::base::numeric::peak;
use crate::data::fit::Fit;
use crate::data::header::Header;
use crate::data::place::Course;
use crate::signal::waveform::Waveform;

/// One component. The times of its lines are those of the figure's axis.
pub struct Cell {
    pub letter: Option<char>,
    pub record: Waveform,
    pub synthetic: Waveform,
    pub fit: Fit,
}

pub struct Row {
    /// The network, the station and the location, or nothing.
    pub name: String,
    /// The station alone.
    pub code: String,
    /// The band and the instrument of its channels, as BH.
    pub sensor: String,
    pub course: Course,
    pub cells: Vec<Cell>,
}

impl Row {
    /// For the station of this header, unless it has no place or no cells.
    pub fn new(header: &Header, cells: Vec<Cell>) -> Option<Self> {
        let channel = header.channel.as_ref().filter(|_| !cells.is_empty())?;
        let mut sensor = channel.code().to_owned();
        sensor.pop();
        Some(Self {
            name: channel.station().unwrap_or_default(),
            code: channel.codes[1].clone(),
            sensor,
            course: header.course()?,
            cells,
        })
    }

    /// The greatest size of any line, with the synthetics times `factor`. It is never zero.
    pub fn peak(&self, factor: f64) -> f64 {
        let size = |line: &Waveform| peak(line.samples.iter().copied());
        let sizes =
            self.cells.iter().map(|cell| size(&cell.record).max(factor * size(&cell.synthetic)));
        peak(sizes)
    }
}

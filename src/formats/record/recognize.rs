//! Tells a record's format from its first bytes.

use crate::base::error::{Error, Result, refuse};
use crate::formats::binary::Input;
use crate::formats::contents::Contents;
use crate::formats::{mseed, npy, sac, seg2, segy, text_record};
use std::path::Path;

impl Contents {
    /// Reads a file's headers. Its own errors come with its name.
    pub fn read(path: &Path) -> Result<Self> {
        let input = Input::open(path)?;
        let lead = input.peek(0, 4096)?;
        let contents = match () {
            () if lead.is_empty() => Err(Error::input("the file is empty")),
            () if lead.starts_with(npy::MAGIC) => npy::read(&input),
            () if mseed::recognizes(&lead) => mseed::read(&input),
            () if crate::formats::text::decode(&lead).is_ok()
                && lead.last_chunk() != Some(&[0; 4]) =>
            {
                text_record::read(&input)
            }
            () if seg2::recognizes(&lead) => seg2::read(&input),
            () if sac::recognizes(&lead) => sac::read(&input, &lead),
            () => segy::read(&input, &lead),
        };
        let mut contents = contents.map_err(|error| error.at(path.display()))?;
        if contents.headers.iter().all(|header| header.samples == 0) {
            refuse!("{}: the file holds no samples", path.display());
        }
        for header in &mut contents.headers {
            header.dt = if (1e-12..=1e9).contains(&header.dt) { header.dt } else { f64::NAN };
            header.start = if header.start.abs() < 1e11 { header.start } else { f64::NAN };
            header.offset = header.offset.filter(|offset| offset.abs() < 1e11);
        }
        contents
            .warnings
            .iter_mut()
            .for_each(|warning| *warning = format!("{}: {warning}", path.display()));
        Ok(contents)
    }
}

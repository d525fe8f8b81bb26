//! The table, the figure and the files of incident waves.

use super::{IncidentWave, IncidentWaves, motion_of};
use crate::base::digits::{brief, tidy};
use crate::base::error::Result;
use crate::data::gather::Gather;
use crate::data::header::Header;
use crate::data::section::Section;
use crate::figure::output::{Figure, write_with_figure};
use crate::figure::results::incidence::{self as drawing, Spectra, Station};
use crate::formats::columns::{Cell, Columns};
use crate::formats::output::{self, Extensions, FIGURES, Outputs, Written};
use crate::formats::staged::StagedFile;
use crate::signal::processing::narrow;
use std::path::{Path, PathBuf};

/// Slownesses are shown in s/km, as seismologists quote them.
const METRES_PER_KILOMETRE: f64 = 1e3;
/// The figure's spectra run to this multiple of the top of the band that was used.
const SHOWN_BAND: f64 = 2.2;
/// It gives the angle at frequencies whose amplitude is above this fraction of the peak.
const SHOWN_LEVEL: f64 = 0.02;

impl IncidentWaves {
    pub(crate) const EXTENSIONS: Extensions = &[FIGURES, &["csv", "sac"]];

    /// Each station's wave as it was before it met the surface, in the window.
    pub fn gather(&self) -> Gather {
        let header = |each: &IncidentWave| {
            let mut header = each.rotated.header.clone();
            let channel = header.channel_mut();
            channel.set_code(self.wave.label());
            // The samples are calibrated already.
            channel.forget_gain();
            // The wave moves along its ray, or across it.
            channel.azimuth = None;
            channel.inclination = None;
            header
        };
        let headers = self.stations.iter().map(header).collect();
        let samples = self.stations.iter().flat_map(|each| self.recovered(each)).map(narrow);
        Gather::from_parts(Section::listed(headers, String::new()), samples.collect())
    }

    /// The table of the stations' angles.
    pub fn to_csv(&self) -> String {
        self.table().to_string()
    }

    /// For one station: its records, the recovered wave, the spectra, the angle at each frequency
    /// and the particle motion. For several: their recovered waves.
    pub fn figure(&self) -> Figure {
        let [only] = self.stations() else {
            let stations: Vec<_> = self.stations.iter().map(|each| self.drawn(each)).collect();
            return Figure::new(drawing::draw_several(&stations));
        };
        let title = format!(
            "{}: {} wave at {:.2}°, slowness {} s/km",
            only.station,
            self.wave.label(),
            only.angle,
            brief(METRES_PER_KILOMETRE * only.slowness)
        );
        let title = title.trim_start_matches(": ");
        Figure::new(drawing::draw_one(title, &self.drawn(only), &self.spectra(only)))
    }

    /// Writes the figure as `.png` or `.svg`, or the recovered waves as `.sac`. A `.csv` holds the
    /// recovered wave of one station, or the table of several.
    ///
    /// # Errors
    /// If a path has another extension, or cannot be written.
    pub fn write(&self, paths: &[impl AsRef<Path>]) -> Result<Written> {
        let paths = output::owned(paths);
        output::check(&paths, Self::EXTENSIONS, &[])?;
        let (sac, others): (Vec<PathBuf>, Vec<PathBuf>) =
            paths.into_iter().partition(|path| output::extension(path) == "sac");

        let gather = self.gather();
        let mut traces = Outputs::create(&gather.section, &sac)?;
        traces.write(&gather.as_tile())?;
        let csv = |_: &str, file: &mut StagedFile| match self.stations() {
            [only] => file.print(self.series(only)),
            _ => file.print(self.table()),
        };
        let mut written = write_with_figure(&others, || Ok(self.figure()), csv)?;

        let traces = traces.finish()?;
        written.files.extend(traces.files);
        written.warnings.extend(traces.warnings);
        Ok(written)
    }

    pub(crate) fn table(&self) -> Columns<'_, &IncidentWave> {
        let other_angle = |each: &IncidentWave| {
            each.candidates.angles.iter().copied().find(|&angle| angle != each.angle)
        };
        Columns::of(self.stations.iter())
            .with("station", |each| Cell::Text(each.station.clone()))
            .with("angle_deg", |each| each.angle)
            .with("slowness_s_km", |each| METRES_PER_KILOMETRE * each.slowness)
            .with("other_angle_deg", other_angle)
            .with("misfit", |each| each.misfit)
            .with("rectilinearity", |each| each.rectilinearity)
            .with("apparent_angle_deg", |each| each.apparent_angle)
            .with("corrected_angle_deg", |each| each.corrected_angle)
            .with("band_low_hz", |each| each.candidates.band.0)
            .with("band_high_hz", |each| each.candidates.band.1)
    }

    fn recovered(&self, each: &IncidentWave) -> Vec<f64> {
        self.surface.incident_wave(self.wave, each.angle, &motion_of(&each.rotated))
    }

    fn series(&self, each: &IncidentWave) -> Columns<'static, (usize, f64)> {
        let Header { start, dt, .. } = each.rotated.header;
        Columns::of(self.recovered(each).into_iter().enumerate())
            .with("time_s", move |(sample, _)| tidy(start + sample as f64 * dt))
            .with("incident", |(_, value)| value)
    }

    fn drawn<'a>(&self, each: &'a IncidentWave) -> Station<'a> {
        let [z, r, t] = &each.rotated.components;
        let Header { start, dt, .. } = each.rotated.header;
        let incident = self.recovered(each);
        Station { name: &each.station, start, dt, z, r, t, incident, angle: each.angle }
    }

    fn spectra(&self, each: &IncidentWave) -> Spectra {
        let band = each.candidates.band;
        let mut bins = motion_of(&each.rotated).spectra();
        let shown = bins.partition_point(|&(frequency, _)| frequency <= SHOWN_BAND * band.1);
        bins.truncate(shown.max(2));

        let sizes = bins.iter().flat_map(|(_, values)| values).map(|value| value.norm());
        let peak = sizes.fold(0.0, f64::max);
        let amplitudes = bins
            .iter()
            .map(|&(frequency, values)| (frequency, values.map(|value| value.norm() / peak)))
            .collect();
        bins.retain(|(_, [z, r])| z.norm().max(r.norm()) > SHOWN_LEVEL * peak);
        let angles = self.surface.angles_by_frequency(self.wave, each.angle, &bins);
        Spectra { amplitudes, angles, band }
    }
}

//! The operations on traces, as methods of a [`Gather`].

use super::processing::{GainControl, Processing, narrow};
use super::rotate::{Preparation, rotate};
use super::stations::{self, Station};
use crate::base::error::Result;
use crate::data::gather::{Gather, History};
use crate::data::header::Header;
use crate::data::section::Section;

impl Gather {
    /// The traces with only the band from `low` to `high` Hz. The filter has zero phase, and the
    /// gain of a four-pole Butterworth filter run forward and back. A `low` of 0 makes a low-pass.
    ///
    /// ```
    /// use wavetrain::{GainControl, Scene};
    ///
    /// let shot = Scene::load("hammer")?.with(&[("receivers.distances", "[10, 20]")])?.render()?;
    /// let levelled = shot.band_pass(10.0, 40.0)?.control_gain(GainControl::Window(0.1))?;
    /// assert_eq!(levelled.samples().len(), shot.samples().len());
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the band is empty, or lies above a trace's Nyquist frequency.
    pub fn band_pass(&self, low: f64, high: f64) -> Result<Self> {
        self.processed(Processing { band: Some((low, high)), ..Processing::default() })
    }

    /// The traces under automatic gain control; [`Self::band_pass`] has an example.
    ///
    /// # Errors
    /// If the window is not positive.
    pub fn control_gain(&self, control: GainControl) -> Result<Self> {
        let mut levelled =
            self.processed(Processing { gain_control: Some(control), ..Processing::default() })?;
        levelled.section.quantity = Default::default();
        Ok(levelled)
    }

    fn processed(&self, processing: Processing) -> Result<Self> {
        processing.check(&self.section)?;
        let samples = processing.apply(&self.section, &self.as_tile());
        let samples = samples.unwrap_or_else(|| self.samples().to_vec());
        Ok(self.changed(self.section.clone(), samples))
    }

    /// The traces times the gains in their headers, with a vertical that counted down turned up.
    /// The result's headers have no gains, so doing this twice changes nothing.
    ///
    /// ```no_run
    /// let millivolts = wavetrain::read_record("shot.sg2")?.calibrate();
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    pub fn calibrate(&self) -> Self {
        let mut headers = Vec::new();
        let mut samples = Vec::with_capacity(self.samples().len());
        for (_, mut header, raw) in self.as_tile().split(&self.section) {
            let gain = header.gain();
            samples.extend(raw.iter().map(|&value| narrow(gain * f64::from(value))));
            if header.channel.is_some() {
                header.channel_mut().forget_gain();
            }
            headers.push(header);
        }
        self.changed(self.section.with_headers(headers), samples)
    }

    /// A gather for each station, with the station's name as its title.
    ///
    /// Traces go together as [`Self::with_components`] said, else by their shots and their station
    /// codes, files or offsets. Files of one trace each with no codes make one station.
    ///
    /// ```
    /// use wavetrain::Component::{R, Z};
    ///
    /// let gather = wavetrain::Gather::new(0.01, &[5.0, 5.0, 9.0, 9.0], vec![0.0; 400])?;
    /// let stations = gather.with_components(&[Z, R])?.stations();
    /// assert_eq!(stations[1].trace(0).offset, Some(9.0));
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    pub fn stations(&self) -> Vec<Self> {
        let gather = |Station { name, recordings }| {
            let (headers, samples): (Vec<Header>, Vec<&[f32]>) = recordings.into_iter().unzip();
            let section = Section { title: name, ..self.section.with_headers(headers) };
            let mut station = Self::from_parts(section, samples.concat());
            station.history.warnings = self.warnings().to_vec();
            station
        };
        stations::group(self).into_iter().map(gather).collect()
    }

    /// Z, R and T of each of the [stations](Self::stations) in turn, [calibrated](Self::calibrate),
    /// over the times that its components share. A station with only Z and R gives those two.
    ///
    /// `back_azimuth` is the direction from the station to the source, in degrees from north;
    /// `None` takes each station's own from its headers.
    ///
    /// ```
    /// use wavetrain::Component::{E, N, R, Z};
    ///
    /// // A pulse to the east, from a source in the west.
    /// let samples = [[0.0; 3], [0.0; 3], [0.0, 1.0, 0.0]].concat();
    /// let station = wavetrain::Gather::new(0.01, &[9e3; 3], samples)?;
    /// let rotated = station.with_components(&[Z, N, E])?.rotate(Some(270.0))?;
    /// assert_eq!(rotated.trace(1).component, Some(R));
    /// assert_eq!(rotated.trace(1).samples, [0.0, 1.0, 0.0]);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a station lacks a component or has one twice, its components are not sampled alike, or
    /// neither the caller nor the headers give a direction that is needed.
    pub fn rotate(&self, back_azimuth: Option<f64>) -> Result<Self> {
        let preparation = Preparation { back_azimuth, band: None, window: None };
        let mut headers = Vec::new();
        let mut samples = Vec::new();
        let mut files = Vec::new();
        for station in stations::group(self) {
            let rotated = rotate(&station.recordings, &preparation);
            let rotated = rotated.map_err(|error| station.locate(error))?;
            // Stations with no codes stay apart as files of their own would.
            files.push((station.name, headers.len()));
            for (header, values) in rotated.traces() {
                headers.push(header);
                samples.extend(values.iter().copied().map(narrow));
            }
        }
        let section = Section { component: None, ..self.section.with_headers(headers) };
        let mut rotated = Self::from_parts(section, samples);
        rotated.history = History { files, station_size: None, ..self.history.clone() };
        Ok(rotated)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn calibration_applies_a_headers_gain_once() {
        let mut header = Header { dt: 0.01, samples: 2, ..Header::default() };
        header.channel_mut().scale = Some(0.5);
        let raw = Gather::from_parts(Section::listed(vec![header], String::new()), vec![2.0, -6.0]);
        assert_eq!(raw.calibrate().calibrate().samples(), [1.0, -3.0]);
    }
}

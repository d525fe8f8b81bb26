//! From a scene's medium and source to the waves that a sum of branches evaluates.

use super::Scene;
use crate::base::error::{Error, Result};
use crate::base::numeric::extent;
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::data::motion::Direction;
use crate::medium::Medium;
use crate::medium::branch::Heading;
use crate::medium::layers::Layers;
use crate::medium::modes::loudness::Hearing;
use crate::medium::modes::sampled::Demand;
use crate::synth::asymptotic::pieces::is_dispersive;
use crate::synth::method::Method;
use crate::synth::wavefield::{Amplitudes, Earth, Wavefield};
use std::f64::consts::TAU;

/// On the Earth, waves spread 1% less than on flat ground at this distance, m.
const FLAT_REACH: f64 = 2.2e6;

impl Scene {
    /// A warning if stations are too far round the globe for the scene's flat ground.
    pub(crate) fn flatness_warning(&self) -> Option<String> {
        let is_flat = self.earth == Earth::Flat && self.event.is_some();
        let (_, farthest) = extent(self.courses.iter().map(|course| course.distance));
        (is_flat && farthest > FLAT_REACH).then(|| {
            format!(
                "the ground is flat, but a station is {} round the globe, so its times and \
                 amplitudes are off; set receivers.earth = \"sphere\"",
                self.units.show_length(farthest)
            )
        })
    }

    /// What the cells of `geometry` ask of the medium.
    pub(crate) fn demand<'a>(&'a self, geometry: &'a Geometry) -> Demand<'a> {
        let (nearest, farthest) = extent(geometry.distances.extremes());
        let laps = (self.earth.orbits() / 2) as f64 * TAU * self.earth.radius();
        let is_singular = self.source.derivatives < 0;
        let one_sided = nearest >= 0.0 && laps == 0.0;
        let headings: &[Heading] =
            if one_sided { &[Heading::Ahead] } else { &[Heading::Ahead, Heading::Behind] };
        Demand {
            band: self.source.band,
            long_waves: self.medium.layers().filter(|_| is_singular).map(Layers::long_wave_limit),
            longest: laps + farthest.max(-nearest),
            headings,
            hearing: Some(Hearing { source: &self.source, geometry }),
        }
    }

    /// The branches of the scene's medium, or of one that differs in its survey's direction, under
    /// the source and fit for the cells of `geometry`. If they are silent, also the reason.
    pub(crate) fn wavefield(
        &self,
        medium: &Medium,
        geometry: &Geometry,
        progress: &Progress,
    ) -> Result<(Wavefield, Option<String>)> {
        let quantity = medium.layers().map(|layers| layers.survey.quantity);
        if let Some(scalar) = quantity.filter(|quantity| quantity.is_scalar()) {
            let message = format!(
                "a sum of modes does not give {}; use method = \"complete\"",
                scalar.words()
            );
            return Err(self.locate("receivers.quantity", Error::input(message)));
        }
        let branches = medium.branches(self.demand(geometry), progress);
        let branches = branches.map_err(|error| self.locate("medium", error))?;
        let amplitudes =
            if medium.layers().is_some() { Amplitudes::GroundMotion } else { Amplitudes::Brune };
        let mut wavefield = Wavefield::new(&branches, &self.source, self.earth, amplitudes);
        wavefield.horizontal =
            medium.layers().is_some_and(|layers| layers.survey.direction != Direction::Z);
        if !wavefield.waves.is_empty() {
            return Ok((wavefield, None));
        }

        let band = self.source.band;
        let trapped = branches.iter().any(|branch| branch.band().overlap(band).is_some());
        Ok((wavefield, Some(medium.why_silent(trapped))))
    }

    /// The scene's method, or with a warning `Exact`, if the medium is by its nature free of
    /// dispersion. A prescribed curve without any is a mistake, which the tables refuse.
    /// Stationary phase takes a spectrum of zero phase, so a series always gets `Exact`.
    pub(crate) fn usable_method(&self, wavefield: &Wavefield) -> (Method, Option<String>) {
        if self.source.wavelet.is_series() {
            let warning = self.method.asymptotic().map(|_| {
                let method = self.method.name();
                format!(
                    "{method} does not apply to a series, which lasts a while, and exact was used"
                )
            });
            return (Method::Exact, warning);
        }
        if self.method.asymptotic().is_none()
            || self.medium.prescribed().is_some()
            || is_dispersive(wavefield)
        {
            return (self.method, None);
        }
        let warning = format!(
            "these waves have no dispersion, so {} does not apply, and exact was used",
            self.method.name()
        );
        (Method::Exact, Some(warning))
    }
}

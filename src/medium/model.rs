//! The methods of [`Model`] that solve for its modes.

use super::dispersion::{ModeSearch, angular, family};
use super::layers::Solver;
use super::mode_shape::ModeShape;
use super::modes::search::modes_at;
use crate::base::error::Result;
use crate::data::curve::WaveType;
use crate::data::mode::Mode;
use crate::data::model::Model;

impl Model {
    /// The phase velocities (m/s) of the slowest `modes` at each frequency (Hz), slowest first.
    ///
    /// A list is shorter where fewer modes are trapped. This is the quick way to a curve;
    /// [`Self::modes`] gives more.
    ///
    /// # Errors
    /// As for [`Self::modes`].
    pub fn phase_velocities(
        &self,
        wave: WaveType,
        frequencies: &[f64],
        modes: usize,
    ) -> Result<Vec<Vec<f64>>> {
        let found = modes_at(&*ModeSearch::new(wave).guide(self)?, &angular(frequencies)?, modes)?;
        Ok(found
            .iter()
            .map(|modes| modes.iter().map(|mode| mode.point.omega / mode.point.k).collect())
            .collect())
    }

    /// Every trapped mode at these frequencies (Hz): all of mode 0, then of mode 1, and so on.
    ///
    /// ```
    /// use wavetrain::{Layer, ModeSearch, Model};
    ///
    /// let poisson = Model::new([Layer::new(0.0, 1000.0 * 3f64.sqrt(), 1000.0, 2000.0)])?;
    /// let mode = poisson.modes(&[5.0], ModeSearch::default())?[0];
    /// assert!((mode.phase_velocity - 919.4).abs() < 0.01);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the wave is neither Rayleigh nor Love, a frequency is not from 1e-9 to 1e12 Hz, or the
    /// modes are too many to find.
    pub fn modes(&self, frequencies: &[f64], search: ModeSearch) -> Result<Vec<Mode>> {
        let guide = search.guide(self)?;
        let stack = guide.stack();
        let ground = stack.tops[stack.slabs.iter().filter(|slab| slab.layer.is_fluid()).count()];
        family(&*guide, search.wave, frequencies, search.modes, |point| {
            let shape = guide.eigenfunction(point);
            let (energies, surface) = (shape.energies(), shape.state(ground));
            let decay = (point.k.powi(2) - (point.omega / stack.parts().1.layer.vs).powi(2)).sqrt();
            Mode {
                group_velocity: energies.group_velocity,
                q: energies.inverse_q.recip(),
                ellipticity: Some(-surface.u / surface.w).filter(|ratio| ratio.is_finite()),
                skin_depth: Some(decay.recip()).filter(|depth| depth.is_finite()),
                ..Mode::default()
            }
        })
    }

    /// The shape of a mode that [`Self::modes`] found.
    ///
    /// ```
    /// use wavetrain::{Layer, ModeSearch, Model, Solver};
    ///
    /// let poisson = Model::new([Layer::new(0.0, 1000.0 * 3f64.sqrt(), 1000.0, 2000.0)])?;
    /// let mode = poisson.modes(&[5.0], ModeSearch::default())?[0];
    /// let surface = poisson.shape(&mode, Solver::Exact)?.motion(0.0);
    /// assert!((surface.horizontal / surface.vertical - 0.681).abs() < 1e-3);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the mode is neither a Rayleigh nor a Love wave.
    pub fn shape(&self, mode: &Mode, solver: Solver) -> Result<ModeShape> {
        let guide = ModeSearch::new(mode.wave).by(solver).guide(self)?;
        Ok(ModeShape::new(self, &*guide, mode))
    }
}

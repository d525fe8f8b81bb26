//! The methods of [`Model`] that solve for its modes.

use super::dispersion::{ModeSearch, angular, family_modes};
use super::layers::Solver;
use super::mode_shape::ModeShape;
use super::modes::Point;
use super::modes::search::{Crossing, modes_at};
use crate::base::error::{Result, refuse};
use crate::data::curve::WaveType;
use crate::data::mode::Mode;
use crate::data::model::Model;

impl Model {
    /// The phase velocities (m/s) of the slowest `modes` at each frequency (Hz), slowest first.
    ///
    /// A list is shorter where fewer modes are trapped. This is the quick way to a curve;
    /// [`Self::modes`] gives more.
    ///
    /// ```
    /// use wavetrain::{Layer, Model, WaveType};
    ///
    /// let soil = Layer::new(5.0, 400.0, 200.0, 1800.0);
    /// let rock = Layer::new(0.0, 1200.0, 600.0, 2000.0);
    /// let model = Model::new([soil, rock])?;
    /// let velocities = model.phase_velocities(WaveType::Love, &[10.0, 30.0], 2)?;
    /// // The first higher mode is cut off below 21.2 Hz.
    /// assert_eq!(velocities[0].len(), 1);
    /// assert!(200.0 < velocities[1][0] && velocities[1][0] < velocities[1][1]);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::modes`].
    pub fn phase_velocities(
        &self,
        wave: WaveType,
        frequencies: &[f64],
        modes: usize,
    ) -> Result<Vec<Vec<f64>>> {
        let guide = ModeSearch::new(wave).guide(self)?;
        let found = modes_at(&*guide, &angular(frequencies)?, modes)?;

        let velocity = |crossing: &Crossing| crossing.point.phase_velocity();
        Ok(found.iter().map(|crossings| crossings.iter().map(velocity).collect()).collect())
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
    /// If the wave is neither Rayleigh nor Love, a frequency is not from 1e-9 to 1e12 Hz, the
    /// modes are too many to find, or a fluid lies under a solid.
    pub fn modes(&self, frequencies: &[f64], search: ModeSearch) -> Result<Vec<Mode>> {
        let guide = search.guide(self)?;
        let stack = guide.stack();

        let describe = |point| {
            let eigenfunction = guide.eigenfunction(point);
            let energies = eigenfunction.energies();
            let ground = eigenfunction.state(stack.ground);
            let ellipticity = -ground.u / ground.w;
            let skin_depth = point.skin_depth(stack.half_space().layer.vs);
            Mode {
                group_velocity: energies.group_velocity,
                q: energies.inverse_q.recip(),
                ellipticity: ellipticity.is_finite().then_some(ellipticity),
                skin_depth: skin_depth.is_finite().then_some(skin_depth),
                ..Mode::default()
            }
        };
        family_modes(&*guide, search.wave, frequencies, search.modes, describe)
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
    /// If the mode is neither a Rayleigh nor a Love wave, or has no positive, finite wavenumber;
    /// or if a fluid lies under a solid.
    pub fn shape(&self, mode: &Mode, solver: Solver) -> Result<ModeShape> {
        let guide = ModeSearch::new(mode.wave).by(solver).guide(self)?;
        let Point { k, .. } = Point::of(mode);
        if !(k > 0.0 && k.is_finite()) {
            refuse!(
                "a mode needs a positive frequency and phase velocity to have a shape; \
                 take one from Model::modes"
            );
        }
        Ok(ModeShape::new(self, &*guide, mode))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::layer::Layer;

    #[test]
    fn a_mode_with_no_wavenumber_has_no_shape() {
        let model = Model::new([Layer::new(0.0, 2000.0, 1000.0, 2000.0)]).unwrap();
        let motionless = Mode { frequency: 5.0, ..Mode::default() };
        for mode in [Mode::default(), motionless] {
            for solver in [Solver::Exact, Solver::Ritz] {
                assert!(model.shape(&mode, solver).is_err(), "{mode:?}, {solver:?}");
            }
        }
    }
}

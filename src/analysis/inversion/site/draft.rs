//! A model of a site, before it is fitted into a cube.

#[derive(Clone, Debug)]
pub struct Draft {
    /// The coordinates of the water table and of Q.
    pub water_table: f64,
    pub quality: f64,
    pub strata: Vec<Stratum>,
}

#[derive(Clone, Copy, Debug)]
pub struct Stratum {
    /// m/s.
    pub vs: f64,
    /// The coordinate of vp.
    pub stiffness: f64,
    /// m; infinite for the half-space.
    pub bottom: f64,
}

impl Draft {
    /// The depth of a stratum's top, m.
    pub fn top(&self, index: usize) -> f64 {
        index.checked_sub(1).map_or(0.0, |above| self.strata[above].bottom)
    }
}

//! The classes into which building codes sort sites by their Vs30.

use super::model::Model;
use std::fmt;

/// A building code's scale of sites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    /// The NEHRP Provisions up to 2015, whose classes ASCE 7-16 shares.
    Nehrp,
    /// Eurocode 8: EN 1998-1:2004, table 3.1.
    Eurocode8,
}

/// Eurocode 8's type E is a soil of type C or D, this thick (m), on ground of type A.
const TYPE_E_DEPTHS: std::ops::RangeInclusive<f64> = 5.0..=20.0;
const TYPE_A_VS: f64 = 800.0;
const TYPE_B_VS: f64 = 360.0;

impl Code {
    pub fn name(self) -> &'static str {
        match self {
            Self::Nehrp => "NEHRP",
            Self::Eurocode8 => "Eurocode 8",
        }
    }

    /// Each class with its least Vs30 in m/s, from the softest.
    pub fn classes(self) -> &'static [(char, f64)] {
        match self {
            Self::Nehrp => &[('E', 0.0), ('D', 180.0), ('C', 360.0), ('B', 760.0), ('A', 1500.0)],
            Self::Eurocode8 => &[('D', 0.0), ('C', 180.0), ('B', TYPE_B_VS), ('A', TYPE_A_VS)],
        }
    }

    fn place(self, vs30: f64) -> usize {
        self.classes().iter().rposition(|&(_, least)| vs30 >= least).unwrap_or(0)
    }
}

/// A site's class under one code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SiteClass {
    /// That of the best model.
    pub best: char,
    /// All that the range spans, `best` included, in alphabetical order.
    pub spanned: Vec<char>,
}

impl SiteClass {
    /// By Vs30 alone, m/s.
    pub(crate) fn of(code: Code, vs30: f64, (least, greatest): (f64, f64)) -> Self {
        let classes = code.classes();
        let spanned = &classes[code.place(least.min(vs30))..=code.place(greatest.max(vs30))];
        Self {
            best: classes[code.place(vs30)].0,
            spanned: spanned.iter().rev().map(|&(class, _)| class).collect(),
        }
    }
}

/// As in `C`, or `C or D`.
impl fmt::Display for SiteClass {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (place, class) in self.spanned.iter().enumerate() {
            let is_last = place + 1 == self.spanned.len();
            let joint = match place {
                0 => "",
                _ if is_last => " or ",
                _ => ", ",
            };
            write!(out, "{joint}{class}")?;
        }
        Ok(())
    }
}

/// Whether layering makes a site Eurocode 8's type E, whatever its Vs30.
pub fn is_type_e(model: &Model) -> bool {
    let mut layers = model.layers().iter().zip(model.tops());
    let rock = layers.find(|(layer, _)| layer.vs > TYPE_A_VS);
    let depth = rock.map(|(_, top)| top - model.water_depth());
    depth.is_some_and(|depth| TYPE_E_DEPTHS.contains(&depth) && model.average_vs(depth) < TYPE_B_VS)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::layer::Layer;

    #[test]
    fn the_classes_are_those_of_the_codes() {
        let best = |code, vs30| SiteClass::of(code, vs30, (vs30, vs30)).best;
        let velocities = [179.0, 181.0, 359.0, 361.0, 759.0, 761.0, 801.0, 1501.0];
        assert_eq!(String::from_iter(velocities.map(|own| best(Code::Nehrp, own))), "EDDCCBBA");
        assert_eq!(String::from_iter(velocities.map(|own| best(Code::Eurocode8, own))), "DCCBBBAA");
        assert_eq!(SiteClass::of(Code::Nehrp, 370.0, (170.0, 400.0)).to_string(), "C, D or E");
    }

    #[test]
    fn type_e_is_a_thin_soft_soil_on_rock() {
        let site = |depth: f64, soil: f64, rock: f64| {
            let layers =
                [(depth, soil), (0.0, rock)].map(|(h, vs)| Layer::new(h, 2.0 * vs, vs, 2000.0));
            is_type_e(&Model::new(layers).unwrap())
        };
        assert!(site(12.0, 200.0, 900.0));
        assert!(
            ![
                site(4.0, 200.0, 900.0),
                site(22.0, 200.0, 900.0),
                site(12.0, 400.0, 900.0),
                site(12.0, 200.0, 700.0)
            ]
            .contains(&true)
        );
    }
}

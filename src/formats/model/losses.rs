//! Finds a model's attenuation, however its columns give it.

use super::names::{Loss, OF_INVERSE, Role, spelled_out};
use crate::base::error::Result;
use crate::data::layer::Layer;
use crate::formats::table::{Audit, Column, best};
use crate::formats::text::{Row, Table};

/// A damping ratio above this is in percent: no ground is so lossy at small strains.
const GREATEST_DAMPING: f64 = 0.15;

/// A column that gives 1/Q.
#[derive(Clone, Copy)]
struct LossColumn {
    index: usize,
    /// From its numbers to 1/Q, or nothing if they are Q.
    factor: Option<f64>,
}

pub struct Losses {
    p: Option<LossColumn>,
    s: Option<LossColumn>,
    /// Whether `p` is of the bulk modulus instead.
    is_bulk: bool,
}

impl Losses {
    pub fn find(table: &Table<'_>, all: &[Column<Role>], audit: &mut Audit<'_>) -> Result<Self> {
        let of = |loss| best(all, Role::Quality(loss)).or(best(all, Role::Damping(loss)));
        let a_is_bulk = of(Loss::Mu).is_some();
        let of_p = of(Loss::P).or(of(Loss::A).filter(|_| !a_is_bulk));
        let of_bulk = of(Loss::Kappa).or(of(Loss::A));
        let of_s = of(Loss::S).or(of(Loss::Mu));

        // A Q of no stated wave is that of shear if nothing else is, and then of both.
        let unsaid = of(Loss::Unsaid).filter(|_| of_s.is_none());
        let mut take = |column| LossColumn::new(column, table, audit);
        Ok(Self {
            p: of_p.or(of_bulk).or(unsaid).map(&mut take).transpose()?,
            s: of_s.or(unsaid).map(&mut take).transpose()?,
            is_bulk: of_p.is_none() && of_bulk.is_some(),
        })
    }

    /// The elastic `layer` with the row's Q.
    pub fn apply(&self, row: &Row<'_>, layer: Layer) -> Result<Layer> {
        let quality = |column: Option<LossColumn>| column.map_or(Ok(f64::INFINITY), |it| it.q(row));
        let qp = quality(self.p)?;
        let qs = quality(self.s)?;
        if !self.is_bulk {
            return Ok(layer.with_q(qp, qs));
        }

        // Shear holds this share of the energy of a P wave.
        let shear = 4.0 * layer.vs * layer.vs / (3.0 * layer.vp * layer.vp);
        Ok(layer.with_q((shear / qs + (1.0 - shear) / qp).recip(), qs))
    }
}

impl LossColumn {
    fn new(column: &Column<Role>, table: &Table<'_>, audit: &mut Audit<'_>) -> Result<Self> {
        let index = column.index;
        if let Role::Damping(_) = column.role {
            // 1/Q is twice the damping ratio.
            let fraction = audit.fraction(column, "a damping ratio", GREATEST_DAMPING)?;
            return Ok(Self { index, factor: Some(2.0 * fraction) });
        }

        // As in 1000/Q.
        let heading = spelled_out(&table.headings[index]);
        let mark = heading.words().iter().find(|word| word.is(OF_INVERSE));
        let numerator = mark.map(|word| word.text.parse().unwrap_or(1.0));
        let unit = audit.take(column, if mark.is_some() { "1/Q" } else { "Q" })?.unwrap_or(1.0);
        Ok(Self { index, factor: numerator.map(|numerator: f64| unit / numerator) })
    }

    /// 0, or nothing, is no attenuation.
    fn q(self, row: &Row<'_>) -> Result<f64> {
        let value = row.optional(self.index)?.filter(|&value| value != 0.0);
        let q = value.map(|value| self.factor.map_or(value, |factor| (value * factor).recip()));
        Ok(q.unwrap_or(f64::INFINITY))
    }
}

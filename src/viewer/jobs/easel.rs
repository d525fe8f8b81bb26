//! Paints one picture of a scene, on whichever device is the quicker.

use super::raster::{Draft, Raster};
use crate::base::backend::Device;
use crate::base::error::Result;
use crate::base::gpu::Gpu;
use crate::synth::gpu::picture::Painter;
use crate::viewer::picture::Picture;
use crate::viewer::prepared::Prepared;
use crate::viewer::prepared::sum::Sum;
use crate::viewer::rows::Rows;
use crate::viewer::spares::Spares;
use crate::viewer::view::Framing;

/// The GPU paints `brune` and `airy` from one cell to the pixel, however many cycles that spans.
/// A software one takes as long for it as the CPU does for this many.
const SOFTWARE_CELLS: f64 = 6.0;

/// How a picture is made.
pub enum Way<'a> {
    /// The GPU computes the pixels, and they stay there.
    Pixels(&'a Sum),
    /// This device computes cells, and the CPU reduces them.
    Cells(Device),
}

pub struct Easel {
    pub spares: Spares,
    /// False once a GPU has failed. The CPU then computes all that it can.
    trusts_gpu: bool,
    /// That of the present set-up, from its first use on.
    painter: Option<Painter>,
}

impl Easel {
    pub fn new(gpu: &Gpu) -> Self {
        Self { spares: Spares::new(gpu), trusts_gpu: true, painter: None }
    }

    /// On a device that has taken the place of one that failed.
    pub fn after_failure(gpu: &Gpu) -> Self {
        Self { trusts_gpu: false, ..Self::new(gpu) }
    }

    /// To be called for each new set-up.
    pub fn forget(&mut self) {
        self.painter = None;
    }

    /// The quickest way to the picture that `draft` is for.
    pub fn way<'a>(&self, prepared: &'a Prepared, draft: &Draft) -> Way<'a> {
        let gpu = &self.spares.gpu;
        let has_card = self.trusts_gpu && !gpu.is_software();
        if let Some(sum) = prepared.sum() {
            // A software GPU takes dozens of times as long as the CPU over each node of `exact`.
            let is_asymptotic = sum.formula.method().asymptotic().is_some();
            let saves_cells = is_asymptotic && draft.cells_per_pixel() > SOFTWARE_CELLS;
            if has_card || (self.trusts_gpu && saves_cells) || !draft.is_within_limits(prepared) {
                return Way::Pixels(sum);
            }
        }
        let is_worth_it = prepared.table().is_some_and(|own| own.is_worth_a_card(&draft.geometry));
        Way::Cells(match has_card && is_worth_it {
            true => Device::Gpu { gpu: gpu.clone(), fall_back: true },
            false => Device::cpu(),
        })
    }

    /// Gives up, with `None`, once `abandon` says so.
    ///
    /// # Errors
    /// If the device fails.
    pub fn paint_pixels(
        &mut self,
        (prepared, sum): (&Prepared, &Sum),
        framing: &Framing,
        rows: Rows,
        abandon: &dyn Fn() -> bool,
    ) -> Result<Option<Picture>> {
        let gpu = &self.spares.gpu;
        let geometry = prepared.geometry(framing.view, &rows.distances, framing.width);
        let strip_width = rows.strip_width(framing.view);
        let picture = Picture::new(&self.spares, framing, rows);
        let tile = self.spares.lend(picture.plane_cells());

        let painter =
            self.painter.get_or_insert_with(|| Painter::new(gpu, &sum.wavefield, &sum.formula));
        let buffers = [&*picture.planes, &*tile];
        if !painter.paint(&prepared.served(&geometry), strip_width, buffers, abandon)? {
            return Ok(None);
        }
        picture.measure(gpu)?;
        Ok(Some(picture))
    }

    /// The picture of pixels that the CPU has reduced.
    pub fn upload(
        &self,
        prepared: &Prepared,
        framing: &Framing,
        rows: Rows,
        raster: &Raster,
    ) -> Picture {
        let mut picture = Picture::new(&self.spares, framing, rows);
        picture.showing = prepared.showing();
        picture.upload_with_levels(&self.spares.gpu, &raster.pixels, &raster.levels);
        picture
    }
}

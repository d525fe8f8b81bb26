//! egui's textures: the font's atlas and the dispersion image.

use crate::base::gpu::Gpu;
use egui::epaint::{ImageData, ImageDelta};
use egui::{Color32, TextureId, TexturesDelta};
use std::collections::HashMap;
use wgpu::BindingResource;

struct Texture {
    /// The whole image, then each patch since. egui sends these once, and a new device needs them
    /// again.
    changes: Vec<ImageDelta>,
    on_device: Option<OnDevice>,
}

struct OnDevice {
    texture: wgpu::Texture,
    bindings: wgpu::BindGroup,
    /// How many of the changes it has had.
    changes: usize,
}

#[derive(Default)]
pub struct Textures {
    all: HashMap<TextureId, Texture>,
    /// Those that egui has freed, but that the frame in which it did so may still draw.
    freed: Vec<TextureId>,
}

impl Textures {
    /// Takes in a frame's changes.
    pub fn update(&mut self, delta: &mut TexturesDelta) {
        for id in std::mem::replace(&mut self.freed, delta.free.drain().collect()) {
            self.all.remove(&id);
        }
        for (id, changes) in delta.set.drain() {
            for change in changes {
                if change.pos.is_none() {
                    self.all.insert(id, Texture { changes: vec![change], on_device: None });
                } else if let Some(texture) = self.all.get_mut(&id) {
                    texture.changes.push(change);
                }
            }
        }
    }

    pub fn leave_device(&mut self) {
        self.all.values_mut().for_each(|texture| texture.on_device = None);
    }

    /// Sends the device what it lacks. `layout` is that of `shaders/panels.wgsl`.
    pub fn upload(&mut self, gpu: &Gpu, layout: &wgpu::BindGroupLayout) {
        for Texture { changes, on_device } in self.all.values_mut() {
            let copy = on_device.get_or_insert_with(|| OnDevice::new(gpu, layout, &changes[0]));
            for change in &changes[copy.changes..] {
                copy.write(gpu, change);
            }
            copy.changes = changes.len();
        }
    }

    pub fn bindings(&self, id: TextureId) -> Option<&wgpu::BindGroup> {
        Some(&self.all.get(&id)?.on_device.as_ref()?.bindings)
    }
}

impl OnDevice {
    fn new(gpu: &Gpu, layout: &wgpu::BindGroupLayout, whole: &ImageDelta) -> Self {
        let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("panels"),
            size: extent(whole),
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        let view = texture.create_view(&Default::default());
        let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        });
        let resources = [BindingResource::TextureView(&view), BindingResource::Sampler(&sampler)];
        Self { bindings: gpu.bind("panels", layout, resources), texture, changes: 0 }
    }

    fn write(&self, gpu: &Gpu, change: &ImageDelta) {
        let ImageData::Color(image) = &change.image;
        let pixels: Vec<[u8; 4]> = image.pixels().iter().map(Color32::to_array).collect();
        let size = extent(change);
        let bytes_per_row = Some(size.width * size_of::<Color32>() as u32);
        let rows = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };

        let [x, y] = change.pos.unwrap_or_default().map(|place| place as u32);
        let origin = wgpu::Origin3d { x, y, z: 0 };
        let target = wgpu::TexelCopyTextureInfo { origin, ..self.texture.as_image_copy() };
        gpu.queue.write_texture(target, pixels.as_flattened(), rows, size);
    }
}

fn extent(change: &ImageDelta) -> wgpu::Extent3d {
    let [width, height] = change.image.resolution().map(|side| side as u32);
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}

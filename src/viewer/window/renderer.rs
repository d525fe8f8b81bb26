//! Draws egui's triangles, and the section among them.
//!
//! egui's own renderer panics if the device is lost while it fills its buffers.

use super::textures::Textures;
use super::theme::BACKGROUND;
use crate::base::gpu::Gpu;
use crate::viewer::panels::display::Draw;
use egui::epaint::{Primitive, ViewportInPixels};
use egui::{ClippedPrimitive, Rect};
use wgpu::BufferUsages;

const SHADER: &str = include_str!("../../../shaders/panels.wgsl");

/// What `place_corner` in the shader takes.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Corner {
    /// From −1 to 1, rightwards and upwards.
    position: [f32; 2],
    place_in_texture: [f32; 2],
    colour: [u8; 4],
}

/// What egui has laid out for one frame.
pub struct Shapes {
    pub primitives: Vec<ClippedPrimitive>,
    pub pixels_per_point: f32,
}

pub struct Renderer {
    gpu: Gpu,
    layout: wgpu::BindGroupLayout,
    pipeline: wgpu::RenderPipeline,
    /// Kept from frame to frame.
    corners: wgpu::Buffer,
    indices: wgpu::Buffer,
}

impl Renderer {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let layout = texture_layout(gpu);
        let module = gpu.shader("panels", SHADER);
        let corners = wgpu::VertexBufferLayout {
            array_stride: size_of::<Corner>() as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Unorm8x4],
        };
        let blend = Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
        let target = wgpu::ColorTargetState { format, blend, write_mask: wgpu::ColorWrites::ALL };
        let entries = ["place_corner", "shade"];

        Self {
            gpu: gpu.clone(),
            pipeline: gpu.render_pipeline(&module, entries, &layout, &[Some(corners)], target),
            layout,
            corners: gpu.buffer("panels", 0, BufferUsages::VERTEX | BufferUsages::COPY_DST),
            indices: gpu.buffer("panels", 0, BufferUsages::INDEX | BufferUsages::COPY_DST),
        }
    }

    /// Submits a frame.
    pub fn draw(&mut self, shapes: &Shapes, textures: &mut Textures, target: &wgpu::Texture) {
        let size = [target.width(), target.height()];
        textures.upload(&self.gpu, &self.layout);
        self.upload_meshes(shapes, size);

        let [r, g, b, a] = BACKGROUND.to_array().map(|part| f64::from(part) / f64::from(u8::MAX));
        let attachment = wgpu::RenderPassColorAttachment {
            view: &target.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
                store: wgpu::StoreOp::Store,
            },
        };
        let descriptor = wgpu::RenderPassDescriptor {
            label: Some("frame"),
            color_attachments: &[Some(attachment)],
            ..Default::default()
        };
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        self.record(&mut encoder.begin_render_pass(&descriptor), shapes, textures, size);

        let commands = encoder.finish();
        self.gpu.exclusively(|| self.gpu.queue.submit([commands]));
    }

    /// Puts all the meshes end to end, for a target of this size in pixels.
    fn upload_meshes(&mut self, shapes: &Shapes, size: [u32; 2]) {
        let [across, down] = size.map(|pixels| 2.0 * shapes.pixels_per_point / pixels as f32);
        let mut corners = Vec::new();
        let mut indices = Vec::new();
        for clipped in &shapes.primitives {
            let Primitive::Mesh(mesh) = &clipped.primitive else { continue };
            indices.extend(mesh.indices.iter().map(|index| index + corners.len() as u32));
            corners.extend(mesh.vertices.iter().map(|vertex| Corner {
                position: [vertex.pos.x * across - 1.0, 1.0 - vertex.pos.y * down],
                place_in_texture: vertex.uv.into(),
                colour: vertex.color.to_array(),
            }));
        }
        refill(&self.gpu, &mut self.corners, bytemuck::cast_slice(&corners));
        refill(&self.gpu, &mut self.indices, bytemuck::cast_slice(&indices));
    }

    fn record(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        shapes: &Shapes,
        textures: &Textures,
        size: [u32; 2],
    ) {
        // Left, top, width and height, unless no pixel of the rectangle is on the target.
        let in_pixels = |rect: &Rect| {
            let area = ViewportInPixels::from_points(rect, shapes.pixels_per_point, size);
            let sides = [area.left_px, area.top_px, area.width_px, area.height_px];
            (area.width_px > 0 && area.height_px > 0).then(|| sides.map(|side| side as u32))
        };
        pass.set_vertex_buffer(0, self.corners.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);

        let mut end = 0;
        for ClippedPrimitive { clip_rect, primitive } in &shapes.primitives {
            let first = end;
            if let Primitive::Mesh(mesh) = primitive {
                end += mesh.indices.len() as u32;
            }
            let Some([left, top, width, height]) = in_pixels(clip_rect) else { continue };
            pass.set_scissor_rect(left, top, width, height);

            if let Primitive::Mesh(mesh) = primitive
                && let Some(texture) = textures.bindings(mesh.texture_id)
            {
                set_viewport(pass, [0, 0, size[0], size[1]]);
                pass.set_pipeline(&self.pipeline);
                pass.set_bind_group(0, texture, &[]);
                pass.draw_indexed(first..end, 0, 0..1);
            } else if let Primitive::Callback(callback) = primitive
                && let Some(picture) = callback.callback.downcast_ref::<Draw>()
                && let Some(area) = in_pixels(&callback.rect)
            {
                set_viewport(pass, area);
                picture.record(pass);
            }
        }
    }
}

fn set_viewport(pass: &mut wgpu::RenderPass<'_>, area: [u32; 4]) {
    let [left, top, width, height] = area.map(|pixels| pixels as f32);
    pass.set_viewport(left, top, width, height, 0.0, 1.0);
}

/// Writes to the start of `buffer`, or of a larger one in its place.
fn refill(gpu: &Gpu, buffer: &mut wgpu::Buffer, contents: &[u8]) {
    if buffer.size() < contents.len() as u64 {
        *buffer = gpu.buffer("panels", contents.len().next_power_of_two(), buffer.usage());
    }
    gpu.queue.write_buffer(buffer, 0, contents);
}

fn texture_layout(gpu: &Gpu) -> wgpu::BindGroupLayout {
    let visibility = wgpu::ShaderStages::FRAGMENT;
    let entry = |binding, ty| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
    let image = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Float { filterable: true },
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
    gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some("panels"),
        entries: &[entry(0, image), entry(1, sampler)],
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_shader_is_portable() {
        crate::base::gpu::portable([super::SHADER.into()]);
    }
}

//! A compute pipeline with one bind group.

use super::device::{Compiled, Gpu};
use super::math::WORKGROUP;

/// How a kernel uses the buffer at one binding.
#[derive(Clone, Copy, Debug)]
pub enum Access {
    Uniform,
    Read,
    Write,
}

impl Access {
    fn binding_type(self) -> wgpu::BindingType {
        let ty = match self {
            Self::Uniform => wgpu::BufferBindingType::Uniform,
            Self::Read => wgpu::BufferBindingType::Storage { read_only: true },
            Self::Write => wgpu::BufferBindingType::Storage { read_only: false },
        };
        wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None }
    }
}

/// An entry point of a compute shader, ready to run.
#[derive(Clone, Debug)]
pub struct Kernel {
    label: &'static str,
    compiled: Compiled,
}

impl Gpu {
    /// The kernel with this entry point, compiled on first use. `variant` tells its sources apart.
    pub fn kernel(
        &self,
        entry: &'static str,
        variant: usize,
        bindings: &[Access],
        source: impl FnOnce() -> String,
    ) -> Kernel {
        let compiled = self.compiled(entry, variant, || self.compile(entry, &source(), bindings));
        Kernel { label: entry, compiled }
    }

    /// Compiles the entry point named `label`.
    fn compile(&self, label: &str, source: &str, bindings: &[Access]) -> Compiled {
        let layout = self.layout(label, wgpu::ShaderStages::COMPUTE, bindings);
        let pipeline = self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(label),
            layout: Some(&self.pipeline_layout(label, &layout)),
            module: &self.shader(label, source),
            entry_point: Some(label),
            compilation_options: wgpu::PipelineCompilationOptions::default(),
            cache: None,
        });
        Compiled { layout, pipeline }
    }

    /// A layout whose `bindings` are numbered from 0.
    pub fn layout(
        &self,
        label: &str,
        visibility: wgpu::ShaderStages,
        bindings: &[Access],
    ) -> wgpu::BindGroupLayout {
        let entry = |(binding, access): (usize, &Access)| wgpu::BindGroupLayoutEntry {
            binding: binding as u32,
            visibility,
            ty: access.binding_type(),
            count: None,
        };
        let entries: Vec<_> = bindings.iter().enumerate().map(entry).collect();
        self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some(label),
            entries: &entries,
        })
    }

    /// The layout of a pipeline with one bind group.
    pub fn pipeline_layout(
        &self,
        label: &str,
        layout: &wgpu::BindGroupLayout,
    ) -> wgpu::PipelineLayout {
        let descriptor = wgpu::PipelineLayoutDescriptor {
            label: Some(label),
            bind_group_layouts: &[Some(layout)],
            immediate_size: 0,
        };
        self.device.create_pipeline_layout(&descriptor)
    }

    /// Compiles WGSL.
    pub fn shader(&self, label: &str, source: &str) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(source.into());
        let descriptor = wgpu::ShaderModuleDescriptor { label: Some(label), source };
        self.device.create_shader_module(descriptor)
    }

    /// Puts `buffers` at the bindings in order.
    pub fn bind(
        &self,
        label: &str,
        layout: &wgpu::BindGroupLayout,
        buffers: &[&wgpu::Buffer],
    ) -> wgpu::BindGroup {
        let entry = |binding: usize| wgpu::BindGroupEntry {
            binding: binding as u32,
            resource: buffers[binding].as_entire_binding(),
        };
        let entries: Vec<_> = (0..buffers.len()).map(entry).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some(label),
            layout,
            entries: &entries,
        })
    }
}

impl Kernel {
    /// Runs `across` invocations for each of `rows`, with `buffers` at the bindings in order.
    pub fn dispatch(
        &self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        buffers: &[&wgpu::Buffer],
        (across, rows): (usize, usize),
    ) {
        let group = gpu.bind(self.label, &self.compiled.layout, buffers);
        let descriptor =
            wgpu::ComputePassDescriptor { label: Some(self.label), timestamp_writes: None };

        let mut pass = encoder.begin_compute_pass(&descriptor);
        pass.set_pipeline(&self.compiled.pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(across.div_ceil(WORKGROUP) as u32, rows as u32, 1);
    }
}

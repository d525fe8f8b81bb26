//! A compute pipeline, and its dispatches.

use super::device::{Compiled, Gpu};
use super::encoder::Encoder;
use super::ledger::slot;
use super::stamp::{self, stamped};
use super::work::Work;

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
    /// The first of its `bindings` is its one uniform, and at most seven follow.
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
        let layouts = [&layout, &self.shared.fixtures.layout];
        let pipeline = self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(label),
            layout: Some(&self.pipeline_layout(label, &layouts)),
            module: &self.shader(label, &stamped(source, label)),
            entry_point: Some(stamp::ENTRY),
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

    /// The layout of a pipeline with these bind groups.
    fn pipeline_layout(
        &self,
        label: &str,
        groups: &[&wgpu::BindGroupLayout],
    ) -> wgpu::PipelineLayout {
        let groups: Vec<_> = groups.iter().copied().map(Some).collect();
        let descriptor = wgpu::PipelineLayoutDescriptor {
            label: Some(label),
            bind_group_layouts: &groups,
            immediate_size: 0,
        };
        self.device.create_pipeline_layout(&descriptor)
    }

    /// A pipeline that draws triangles with these entry points, and one bind group.
    #[cfg(feature = "viewer")]
    pub fn render_pipeline(
        &self,
        module: &wgpu::ShaderModule,
        [vertex, fragment]: [&str; 2],
        layout: &wgpu::BindGroupLayout,
        buffers: &[Option<wgpu::VertexBufferLayout<'_>>],
        target: wgpu::ColorTargetState,
    ) -> wgpu::RenderPipeline {
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(fragment),
            layout: Some(&self.pipeline_layout(fragment, &[layout])),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(vertex),
                compilation_options: Default::default(),
                buffers,
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment),
                compilation_options: Default::default(),
                targets: &[Some(target)],
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        })
    }

    /// Compiles WGSL.
    pub fn shader(&self, label: &str, source: &str) -> wgpu::ShaderModule {
        // So that no variant which a unit test runs can go untranslated.
        #[cfg(test)]
        super::portable::translated(source);

        let source = wgpu::ShaderSource::Wgsl(source.into());
        let descriptor = wgpu::ShaderModuleDescriptor { label: Some(label), source };
        self.device.create_shader_module(descriptor)
    }

    /// Puts `resources` at the bindings in order.
    pub fn bind<'a>(
        &self,
        label: &str,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
    ) -> wgpu::BindGroup {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let entries: Vec<_> = (0..).zip(resources).map(entry).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some(label),
            layout,
            entries: &entries,
        })
    }
}

impl Kernel {
    /// Runs `work`, with `parameters` at binding 0 and `buffers` at those that follow. Work of any
    /// size may be given: it is cut into short submissions.
    pub fn dispatch<T: bytemuck::Pod>(
        &self,
        encoder: &mut Encoder,
        parameters: &T,
        buffers: &[&wgpu::Buffer],
        work: Work,
    ) {
        let gpu = encoder.gpu.clone();
        let fixtures = &gpu.shared.fixtures;

        for slice in work.slices().take_while(|_| gpu.check().is_ok()) {
            encoder.admit(&slice);
            let origin = encoder.uniform(&slice.origin) as u32;
            let parameters = slot(&fixtures.uniforms, encoder.uniform(parameters));
            let lists = buffers.iter().map(|buffer| buffer.as_entire_binding());
            let resources = [parameters].into_iter().chain(lists);
            let group = gpu.bind(self.label, &self.compiled.layout, resources);

            let [columns, rows] = slice.size;
            let mut pass = encoder.pass(self.label);
            pass.set_pipeline(&self.compiled.pipeline);
            pass.set_bind_group(0, &group, &[]);
            pass.set_bind_group(1, &fixtures.bindings, &[origin]);
            pass.dispatch_workgroups(columns, rows, 1);
        }
    }
}

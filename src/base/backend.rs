//! The choice of what does the arithmetic.

use super::error::Result;
use super::gpu::{self, Gpu};
use super::numeric::simd::instruction_set;
use fearless_simd::Level;

/// What does the arithmetic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// A hardware GPU if there is one and a cost model says that it is the quicker, else `Cpu`.
    #[default]
    Auto,
    /// Any wgpu adapter, a software one included. It is an error if there is none.
    Gpu,
    /// SIMD on all threads.
    Cpu,
    /// The plain formulas in f64. Slow; it checks the others.
    Reference,
}

impl Backend {
    pub(crate) const NAMES: [(&str, Self); 4] = [
        ("auto", Self::Auto),
        ("gpu", Self::Gpu),
        ("cpu", Self::Cpu),
        ("reference", Self::Reference),
    ];

    /// `auto`, `gpu`, `cpu` or `reference`.
    pub fn name(self) -> &'static str {
        let (name, _) = Self::NAMES[self as usize];
        name
    }
}

/// A back end that has been found and opened.
#[derive(Clone, Debug)]
pub enum Device {
    /// With `fall_back`, the CPU takes over if the GPU fails.
    Gpu {
        gpu: Gpu,
        fall_back: bool,
    },
    Cpu(Level),
    Reference,
}

impl Device {
    /// The CPU, with the widest SIMD that it has.
    pub fn cpu() -> Self {
        Self::Cpu(Level::new())
    }

    /// Opens a back end as it is named. `Auto` stands for the CPU.
    ///
    /// # Errors
    /// If a GPU is asked for, and none matches or it cannot be opened.
    pub fn open(backend: Backend, adapter: Option<&str>) -> Result<Self> {
        Ok(match backend {
            Backend::Auto | Backend::Cpu => Self::cpu(),
            Backend::Reference => Self::Reference,
            Backend::Gpu => Self::Gpu { gpu: Gpu::find(adapter)?, fall_back: false },
        })
    }

    /// The same, but `Auto` takes a card if the job `is_worth_a_card`, or if an adapter is named.
    /// If that will not open it takes the CPU, and gives a warning too.
    ///
    /// # Errors
    /// As for [`Self::open`]; and if no adapter matches the name.
    pub fn for_job(
        backend: Backend,
        adapter: Option<&str>,
        is_worth_a_card: bool,
    ) -> Result<(Self, Option<String>)> {
        if backend != Backend::Auto || (adapter.is_none() && !is_worth_a_card) {
            return Ok((Self::open(backend, adapter)?, None));
        }
        let instance = gpu::instance();
        let mut adapters = gpu::adapters(&instance);
        if adapter.is_none() {
            adapters.retain(|found| !gpu::is_software(&found.get_info()));
            if adapters.is_empty() {
                return Ok((Self::cpu(), None));
            }
        }
        Ok(match Gpu::open_first(&instance, gpu::matching(adapters, adapter)?) {
            Ok(gpu) => (Self::Gpu { gpu, fall_back: true }, None),
            Err(error) => (Self::cpu(), Some(format!("{error}; the CPU computed the result"))),
        })
    }

    pub fn backend(&self) -> Backend {
        match self {
            Self::Gpu { .. } => Backend::Gpu,
            Self::Cpu(_) => Backend::Cpu,
            Self::Reference => Backend::Reference,
        }
    }

    /// The adapter, or the arithmetic and the threads, for reports.
    pub fn name(&self) -> String {
        let threads = match rayon::current_num_threads() {
            1 => "1 thread".into(),
            count => format!("{count} threads"),
        };
        match self {
            Self::Gpu { gpu, .. } => gpu::describe(&gpu.info),
            Self::Cpu(_) => format!("{}, {threads}", instruction_set()),
            Self::Reference => format!("f64, {threads}"),
        }
    }
}

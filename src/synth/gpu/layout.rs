//! Declares the structs that the host and the shaders share.

/// Declares structs with the layout of their namesakes in WGSL, where each field is documented.
/// For tests it also gives `layouts()`, to be passed to `assert_same_layouts`.
macro_rules! shared {
    ($(struct $name:ident { $($field:ident: $type:ty),* $(,)? })*) => {
        $(
            #[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
            #[repr(C)]
            pub struct $name { $(pub $field: $type),* }
        )*

        #[cfg(test)]
        pub fn layouts() -> Vec<$crate::synth::gpu::layout::Layout> {
            vec![$($crate::synth::gpu::layout::Layout {
                name: stringify!($name),
                size: size_of::<$name>(),
                offsets: vec![$((stringify!($field), std::mem::offset_of!($name, $field))),*],
            }),*]
        }
    };
}
pub(crate) use shared;

/// A struct as the host lays it out, in bytes.
#[cfg(test)]
pub struct Layout {
    pub name: &'static str,
    pub size: usize,
    pub offsets: Vec<(&'static str, usize)>,
}

/// Each struct must be declared by one of the modules, with the same size, fields and offsets.
#[cfg(test)]
pub fn assert_same_layouts(layouts: &[Layout], modules: &[naga::Module]) {
    assert!(!layouts.is_empty());
    for Layout { name, size, offsets } in layouts {
        let mut types = modules.iter().flat_map(|module| module.types.iter());
        let (_, found) = types.find(|(_, each)| each.name.as_deref() == Some(name)).expect(name);
        let naga::TypeInner::Struct { members, span } = &found.inner else {
            panic!("{name} is not a struct in WGSL");
        };
        let found_offsets: Vec<_> = members
            .iter()
            .map(|member| (member.name.as_deref().unwrap(), member.offset as usize))
            .collect();

        assert_eq!(*span as usize, *size, "{name}");
        assert_eq!(&found_offsets, offsets, "{name}");
    }
}

/// The size of one of a shader's structs, and the offset of one of its members.
#[cfg(all(test, feature = "viewer"))]
pub fn size_and_offset(module: &naga::Module, name: &str, member: &str) -> (usize, usize) {
    let is_named = |own: &Option<String>, wanted: &str| own.as_deref() == Some(wanted);
    let (_, found) = module.types.iter().find(|(_, each)| is_named(&each.name, name)).unwrap();
    let naga::TypeInner::Struct { members, span } = &found.inner else {
        panic!("{name} is not a struct in WGSL")
    };
    let member = members.iter().find(|each| is_named(&each.name, member)).unwrap();
    (*span as usize, member.offset as usize)
}

//! Declares Rust's constants and structs in WGSL, so that the shaders keep no copies of them.

use std::fmt::Debug;

/// A type that the shaders know.
pub(crate) trait Wgsl: Sized {
    const NAME: &str;
    /// The name, the type and the offset in bytes of each field of a struct.
    const FIELDS: &[(&str, &str, usize)] = &[];

    /// Declares a struct with the same layout.
    fn declaration() -> String {
        let field = |&(name, kind, offset): &(&str, &str, usize)| match kind {
            // WGSL aligns a vector to 8 bytes, and an array only to 4.
            "vec2f" if (offset | size_of::<Self>()) & 7 != 0 => format!("{name}: array<f32, 2>,\n"),
            _ => format!("{name}: {kind},\n"),
        };
        let fields: String = Self::FIELDS.iter().map(field).collect();
        format!("struct {} {{\n{fields}}}\n", Self::NAME)
    }
}

impl Wgsl for f32 {
    const NAME: &str = "f32";
}

impl Wgsl for u32 {
    const NAME: &str = "u32";
}

impl Wgsl for [f32; 2] {
    const NAME: &str = "vec2f";
}

pub(crate) fn constant<T: Wgsl + Debug>(name: &str, value: T) -> String {
    format!("const {name}: {} = {value:?};\n", T::NAME)
}

/// Defines `shader_constants()`, which declares the listed constants of each listed module.
macro_rules! shared_constants {
    ($($module:ident: $($name:ident),+;)+) => {
        pub(crate) fn shader_constants() -> String {
            [$($($crate::wgsl::constant(stringify!($name), $module::$name)),+),+].concat()
        }
    };
}

/// Defines a struct that is copied to the device as it is.
macro_rules! shared_struct {
    ($(#[$meta:meta])* $vis:vis struct $name:ident {
        $($(#[$doc:meta])* $field_vis:vis $field:ident: $kind:ty,)+
    }) => {
        $(#[$meta])*
        #[repr(C)]
        #[derive(Clone, Copy, Debug, Default)]
        #[cfg_attr(feature = "gpu", derive(bytemuck::Pod, bytemuck::Zeroable))]
        $vis struct $name {
            $($(#[$doc])* $field_vis $field: $kind,)+
        }

        impl $crate::wgsl::Wgsl for $name {
            const NAME: &str = stringify!($name);
            const FIELDS: &[(&str, &str, usize)] = &[$((
                stringify!($field),
                <$kind as $crate::wgsl::Wgsl>::NAME,
                std::mem::offset_of!(Self, $field),
            )),+];
        }
    };
}

pub(crate) use {shared_constants, shared_struct};

//! The trait implementations that every generated type needs, written once. The macros expect the
//! generated crate's `Id`, `Schema` and `ty` to be in scope.

/// Numbers the entities and types, so that adding one changes no other line of generated code.
#[doc(hidden)]
#[macro_export]
macro_rules! type_numbers {
    ($($name:ident),* $(,)?) => {
        enum Position { $($name),* }
        $(pub const $name: $crate::generated::def::Ty = $crate::generated::def::Ty(Position::$name as u16);)*
    };
}

/// Declares `Id`. Each crate has its own, or it could not implement `From` between ids.
///
/// Every generated crate calls this once, so it also checks that the crate fits this runtime. The
/// number rises with each release that changes what generated code relies on.
#[doc(hidden)]
#[macro_export]
macro_rules! id_type {
    (interface = 3) => {
        /// A reference to an instance of `E`, by its number in the file. `into()` widens it to a
        /// supertype's id or to a select.
        pub struct Id<E>(u64, ::core::marker::PhantomData<fn() -> E>);

        impl<E> Id<E> {
            /// The id of `#number`. Its entity is checked when it is looked up or validated.
            pub const fn new(number: u64) -> Self {
                Self(number, ::core::marker::PhantomData)
            }

            /// The number after `#`.
            pub const fn number(self) -> u64 {
                self.0
            }
        }

        const _: () = {
            use ::core::{cmp, fmt, hash};

            impl<E> Copy for Id<E> {}
            impl<E> Clone for Id<E> {
                fn clone(&self) -> Self {
                    *self
                }
            }
            impl<E> Eq for Id<E> {}
            impl<E> PartialEq for Id<E> {
                fn eq(&self, other: &Self) -> bool {
                    self.0 == other.0
                }
            }
            impl<E> Ord for Id<E> {
                fn cmp(&self, other: &Self) -> cmp::Ordering {
                    self.0.cmp(&other.0)
                }
            }
            impl<E> PartialOrd for Id<E> {
                fn partial_cmp(&self, other: &Self) -> Option<cmp::Ordering> {
                    Some(self.cmp(other))
                }
            }
            impl<E> hash::Hash for Id<E> {
                fn hash<H: hash::Hasher>(&self, state: &mut H) {
                    state.write_u64(self.0);
                }
            }
            impl<E> fmt::Display for Id<E> {
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    write!(f, "#{}", self.0)
                }
            }
            impl<E> fmt::Debug for Id<E> {
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    fmt::Display::fmt(self, f)
                }
            }
            impl<E> From<Id<E>> for u64 {
                fn from(id: Id<E>) -> Self {
                    id.0
                }
            }
            impl<E> From<Id<E>> for $crate::Data {
                fn from(id: Id<E>) -> Self {
                    Self::Reference(id.0)
                }
            }
            impl<E> $crate::InstanceNumber for Id<E> {}
            impl<E: $crate::Entity> $crate::Identifier for Id<E> {
                type Entity = E;

                fn from_number(number: u64) -> Self {
                    Self::new(number)
                }
            }
            impl<'m, E: $crate::Entity> $crate::FromField<'m> for Id<E> {
                fn from_field(field: $crate::Field<'m>) -> Option<Self> {
                    let instance = field.to::<$crate::Instance<'m>>()?;
                    (instance.is::<E>() && !instance.is_computed())
                        .then(|| Self::new(instance.number()))
                }
            }
        };
    };
    ($($other:tt)*) => {
        // A missing file stops rustc at once. After `compile_error!` it would go on, and bury the
        // advice under errors about everything that has changed.
        ::core::include!(
            "this code was generated for another version of express-runtime: regenerate it"
        );
    };
}

/// Ties an entity to its view, which wraps the view of its first supertype if it has one.
#[doc(hidden)]
#[macro_export]
macro_rules! entity {
    ($entity:ident, $view:ident $(extends $first:ident)?, within [$($wider:ident),*]) => {
        impl $crate::Entity for $entity {
            type Schema = Schema;
            type View<'m> = $view<'m>;
            type Id = Id<Self>;

            const TYPE: $crate::generated::def::Ty = ty::$entity;

            #[inline]
            fn view(instance: $crate::Instance<'_>) -> $view<'_> {
                $view($crate::entity!(@wrap instance $($first)?))
            }
        }
        impl<'m> ::core::ops::Deref for $view<'m> {
            type Target = $crate::entity!(@inner 'm $($first)?);

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }
        impl<'m> $crate::FromField<'m> for $view<'m> {
            #[inline]
            fn from_field(field: $crate::Field<'m>) -> Option<Self> {
                field.to::<$crate::Instance<'m>>()?.cast::<$entity>()
            }
        }
        impl<'m> $crate::generated::call::Pass<'m> for $view<'m> {
            type Sort = $crate::generated::call::Like<Id<$entity>>;

            #[inline]
            fn pass(self) -> $crate::generated::call::Passed<'m> {
                $crate::generated::call::Pass::pass(self.0)
            }
        }
        impl ::core::fmt::Debug for $view<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }
        impl $view<'_> {
            /// A reference to this instance, for a struct's field or an edit.
            ///
            /// A computed instance has no number, and its id finds nothing. `stored_number()` is `None` for one.
            #[inline]
            pub fn id(self) -> Id<$entity> {
                let instance: &$crate::Instance<'_> = &self;
                Id::new(instance.number())
            }
        }
        $(impl $crate::Within<$wider> for $entity {})*
        $crate::serialize_view!($view);
    };
    (@wrap $instance:ident) => { $instance };
    (@wrap $instance:ident $first:ident) => { <$first as $crate::Entity>::view($instance) };
    (@inner $m:lifetime) => { $crate::Instance<$m> };
    (@inner $m:lifetime $first:ident) => { <$first as $crate::Entity>::View<$m> };
}

/// Lets the ids of an entity's subtypes widen to its own.
#[doc(hidden)]
#[macro_export]
macro_rules! supertype {
    ($entity:ident) => {
        impl<E: $crate::Within<$entity>> From<Id<E>> for Id<$entity> {
            fn from(id: Id<E>) -> Self {
                Self::new(id.number())
            }
        }
    };
}

/// Converts a struct from and to its values, in file order.
#[doc(hidden)]
#[macro_export]
macro_rules! record {
    ($entity:ident, $view:ident $(, $field:ident)*) => {
        impl $crate::Record for $entity {
            #[inline]
            fn from_fields(_fields: &mut $crate::generated::Fields<'_>) -> Result<Self, $crate::Error> {
                Ok(Self { $($field: _fields.take()?),* })
            }

            #[inline]
            fn into_fields(self) -> Vec<$crate::Data> {
                Vec::from([$($crate::Data::from(self.$field)),*])
            }
        }
        impl $view<'_> {
            /// A copy of the explicit attributes, to change and put back.
            ///
            /// # Errors
            /// If a value does not fit; the error names the instance and the attribute.
            #[inline]
            pub fn to_struct(self) -> Result<$entity, $crate::Error> {
                self.read_struct()
            }
        }
    };
}

/// Converts an enumeration from and to the names in its table.
#[doc(hidden)]
#[macro_export]
macro_rules! enumeration {
    ($name:ident $(, $item:ident = $text:literal)*) => {
        impl $name {
            /// Every item, in the schema's order.
            pub const ALL: &[Self] = &[$(Self::$item),*];
            const NAMES: &[&str] = &[$($text),*];

            /// The item's name in a file, without the dots.
            #[inline]
            pub fn name(self) -> &'static str {
                match self { $(Self::$item => $text),* }
            }
        }
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.name())
            }
        }
        impl $crate::FromField<'_> for $name {
            #[inline]
            fn from_field(field: $crate::Field<'_>) -> Option<Self> {
                field.position_in(Self::NAMES).map(|position| Self::ALL[position])
            }
        }
        impl From<$name> for $crate::Data {
            #[inline]
            fn from(item: $name) -> Self {
                Self::Item(item.name().into())
            }
        }
        impl<'m> $crate::generated::call::Pass<'m> for $name {
            type Sort = $crate::generated::call::Like<Self>;

            #[inline]
            fn pass(self) -> $crate::generated::call::Passed<'m> {
                $crate::Field::Item(self.name()).into()
            }
        }
        impl From<$name> for $crate::generated::Value<'_> {
            #[inline]
            fn from(item: $name) -> Self {
                Self::Item(item.name(), ty::$name)
            }
        }
    };
}

/// Converts a select from and to values. `$view` is the enum of views, or the select itself.
#[doc(hidden)]
#[macro_export]
macro_rules! select {
    ($name:ident $(and $view:ident)?, entities $entities:tt, types $types:tt) => {
        $crate::select!(@read $name, $name, $entities, $types);
        $($crate::select!(@read $name, $view<'m>, $entities, $types);)?
        $($crate::serialize_view!($view);)?
        $crate::select!(@write $name, $entities, $types);
        $crate::select!(@widen $name, $entities);
        $crate::select!(@pass $name, [$($view<'m>,)? $name], $entities, $types);
    };
    // Only what a getter gives is passed: the view, if there is one.
    (@pass $name:ident, [$given:ty $(, $owned:ty)?], [$($entity:ident),*], [$($type:ident),*]) => {
        impl<'m> $crate::generated::call::Pass<'m> for $given {
            type Sort = $crate::generated::call::Like<$name>;

            #[inline]
            fn pass(self) -> $crate::generated::call::Passed<'m> {
                match self {
                    $(Self::$entity(view) => $crate::generated::call::Pass::pass(view),)*
                    $(Self::$type(value) => <Schema as $crate::SchemaType>::schema().passed(ty::$type, $crate::generated::call::Pass::pass(value)),)*
                    #[allow(unreachable_patterns)]
                    _ => unreachable!("a variant that only holds a lifetime has no values"),
                }
            }
        }
    };
    (@read $name:ident, $target:ty, [$($entity:ident),*], [$($type:ident),*]) => {
        impl<'m> $crate::FromField<'m> for $target {
            #[inline]
            fn from_field(field: $crate::Field<'m>) -> Option<Self> {
                match $crate::generated::select_member(<Schema as $crate::SchemaType>::schema(), ty::$name, field) {
                    $(Some(ty::$entity) => field.to().map(Self::$entity),)*
                    $(Some(ty::$type) => field.to().map(Self::$type),)*
                    _ => None,
                }
            }
        }
    };
    (@write $name:ident, [$($entity:ident),*], [$($type:ident),*]) => {
        impl From<$name> for $crate::Data {
            #[inline]
            fn from(value: $name) -> Self {
                match value {
                    $($name::$entity(id) => Self::Reference(id.number()),)*
                    $($name::$type(value) => <Schema as $crate::SchemaType>::schema().typed(ty::$type, value.into()),)*
                }
            }
        }
    };
    (@widen $name:ident, []) => {};
    (@widen $name:ident, [$($entity:ident),+]) => {
        impl<E: $crate::Within<$name>> From<Id<E>> for $name {
            fn from(id: Id<E>) -> Self {
                match $crate::generated::select_entity(<Schema as $crate::SchemaType>::schema(), ty::$name, E::TYPE) {
                    $(Some(ty::$entity) => Self::$entity(Id::new(id.number())),)+
                    _ => unreachable!("`Within` holds only for what the select admits"),
                }
            }
        }
    };
}

/// Implements `Serialize` for a view. The feature is this crate's, so the macro has two definitions.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! serialize_view {
    ($view:ident) => {
        impl $crate::generated::call::Serialize for $view<'_> {
            fn serialize<Out: $crate::generated::call::Serializer>(
                &self,
                out: Out,
            ) -> Result<Out::Ok, Out::Error> {
                let view = ::core::clone::Clone::clone(self);
                $crate::generated::call::Serialize::serialize(
                    &$crate::generated::call::Pass::pass(view),
                    out,
                )
            }
        }
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! serialize_view {
    ($view:ident) => {};
}

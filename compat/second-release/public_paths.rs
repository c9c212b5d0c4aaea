//! Every path that the second release's documentation shows.
#![allow(unused_imports)]

mod parser {
    use express_parser::{Checked, Diagnostic, Schema, Severity, Source, check};
}

mod codegen {
    use express_codegen::{
        Bindings, Breaks, Change, ChangeKind, ChangeLog, Checked, Diagnostic, Diagram, Error,
        Generated, Generator, Plan, Runtime, Schema, Severity, Snapshot, Source, Summary, build,
        check, xsd,
    };
}

mod interpreter {
    use express_interpreter::{Diagnostic, Error, Interpreter, Loaded, Source};
}

mod geometry {
    use express_geometry::{
        Cause, Curve, GeometryError, ParameterRange, Point, Surface, Transform,
    };

    mod spline {
        use express_geometry::spline::{
            Curve, CurveDerivatives, Knots, Mesh, SplineError, Surface, SurfaceDerivatives,
        };
    }
}

mod runtime {
    use express_runtime::geometry::{
        Cause, Curve, GeometryError, ParameterRange, Point, Surface, Transform,
    };
    use express_runtime::report::{Printable, Report};
    use express_runtime::{
        AnyModel, Argument, AttributeKind, Binary, Data, Entity, Error, EvalError, Field, Finding,
        FromField, Header, Identifier, Instance, InstanceNumber, Kind, List, Logical, Members,
        Model, Reader, Record, Schema, SchemaType, Severity, TypedValue, Validation, Verdict,
        Within,
    };

    mod ifc {
        use express_runtime::ifc::{
            BINDINGS, curve, location, new_global_id, surface, world_placement,
        };
    }

    mod step {
        use express_runtime::step::{BINDINGS, curve, location, surface};
    }

    mod migrate {
        use express_runtime::migrate::{Change, ChangeKind, Migration, Report};
    }

    mod spline {
        use express_runtime::spline::{
            Curve, CurveDerivatives, Knots, Mesh, SplineError, Surface, SurfaceDerivatives,
        };
    }
}

mod generated {
    use ifc4x3::{
        Binary, Error, Finding, Id, List, Logical, Model, SCHEMA, Schema, Verdict, functions,
        runtime,
    };
}

//! Splines as instances.

use express_geometry::spline::{self, Direction, Knots};
use express_geometry::{Curve, GeometryError, Surface};

use super::family::Family;
use super::splines::{DirectionAttributes, IN_U, IN_V, OF_CURVE};
use crate::error::Error;
use crate::logical::Logical;
use crate::schema::Layout;
use crate::store::{AnyModel, Data};

type Values = Vec<(&'static str, Data)>;

/// Adds instances, and remembers them so that all can be taken back.
struct Insertion<'m> {
    family: &'static Family,
    model: &'m mut AnyModel,
    added: Vec<u64>,
}

impl Insertion<'_> {
    /// The values have STEP's names. One for an attribute that these entities lack is left out.
    fn add(&mut self, entities: &[&str], values: Values) -> Result<u64, Error> {
        let schema = self.model.schema();
        let types = entities.iter().map(|name| schema.entity_asked_for(name));
        let layout = Layout::of_entities(schema, &types.collect::<Result<Vec<_>, _>>()?);
        let all = values.into_iter().chain([("name", Data::from(""))]);
        let spelt = all.filter_map(|(name, value)| Some((layout.attribute_like(name)?.1, value)));
        let number = self.model.insert_by_name(entities, spelt)?;
        self.added.push(number);
        Ok(number)
    }

    fn points<const D: usize>(
        &mut self,
        points: impl Iterator<Item = [f64; D]>,
    ) -> Result<Vec<Data>, Error> {
        let entity = self.family.cartesian_point;
        let point = |xyz: [f64; D]| self.add(&[entity], vec![("coordinates", xyz.to_vec().into())]);
        points
            .map(point)
            .map(|number| number.map(Data::Reference))
            .collect()
    }
}

/// Does some insertions, or else none.
fn all_or_none(
    family: &'static Family,
    model: &mut AnyModel,
    insert: impl FnOnce(&mut Insertion<'_>) -> Result<u64, Error>,
) -> Result<u64, Error> {
    let mut insertion = Insertion {
        family,
        model,
        added: Vec::new(),
    };
    let result = insert(&mut insertion);
    if result.is_err() {
        for number in insertion.added.into_iter().rev() {
            model.remove(number)?;
        }
    }
    result
}

/// The schemas let only the first and the last knot be there more often than the degree.
fn fit_the_rules(knots: &Knots) -> bool {
    let multiplicities = Vec::from_iter(knots.multiplicities().map(|(_, times)| times));
    multiplicities[1..multiplicities.len() - 1]
        .iter()
        .all(|&times| times <= knots.degree())
}

fn refusal(problem: impl std::fmt::Display) -> Error {
    Error::Entities(format!("the spline cannot be written: {problem}"))
}

/// With its knots clamped, which drops those outside the domain, if that makes them fit the rules.
fn fitting<S: Clone>(
    spline: &S,
    knots: impl Fn(&S) -> &Knots,
    clamped: impl FnOnce(f64) -> Result<S, spline::SplineError>,
) -> Result<S, Error> {
    if fit_the_rules(knots(spline)) {
        return Ok(spline.clone());
    }
    let clamped = clamped(*knots(spline).domain().start()).map_err(refusal)?;
    let problem =
        "an inner knot is there more often than the degree. Split the spline at that knot";
    Some(clamped)
        .filter(|spline| fit_the_rules(knots(spline)))
        .ok_or_else(|| refusal(problem))
}

fn knot_values(knots: &Knots, [degree, values, multiplicities]: DirectionAttributes) -> Values {
    let (distinct, times): (Vec<f64>, Vec<i64>) = knots
        .multiplicities()
        .map(|(knot, times)| (knot, times as i64))
        .unzip();
    vec![
        (degree, (knots.degree() as i64).into()),
        (values, distinct.into()),
        (multiplicities, times.into()),
    ]
}

/// What both a curve and a surface have. `form` is the attribute that could name its kind.
fn common_values(form: &'static str, points: Data, weights: Data) -> Values {
    let unspecified = || Data::Item("UNSPECIFIED".to_owned());
    vec![
        ("control_points_list", points),
        ("weights_data", weights),
        (form, unspecified()),
        ("knot_spec", unspecified()),
        ("self_intersect", Logical::Unknown.into()),
    ]
}

fn closure(is_closed: Result<bool, GeometryError>) -> Data {
    is_closed.map_or(Logical::Unknown.into(), Data::from)
}

fn entities(pair: &[&'static str; 2], is_rational: bool) -> Vec<&'static str> {
    pair[..=usize::from(is_rational)].to_vec()
}

pub(crate) fn curve<const D: usize>(
    family: &'static Family,
    model: &mut AnyModel,
    curve: &spline::Curve<D>,
) -> Result<u64, Error> {
    let curve = fitting(
        curve,
        |curve| curve.knots(),
        |start| curve.insert_knot(start, 0),
    )?;
    let has = |[entity, _]: [&str; 2]| model.schema().entity_named(entity).is_some();
    let is_bezier = !has(family.splines.curve) && has(family.splines.bezier_curve);
    let (pair, (points, weights)): (_, (Vec<[f64; D]>, Vec<f64>)) = if is_bezier {
        (
            &family.splines.bezier_curve,
            curve.bezier_chain().into_iter().unzip(),
        )
    } else {
        (
            &family.splines.curve,
            (curve.control_points().collect(), curve.weights().to_vec()),
        )
    };

    all_or_none(family, model, |insertion| {
        let points = insertion.points(points.into_iter())?;
        let mut values = common_values("curve_form", points.into(), weights.into());
        values.extend(knot_values(curve.knots(), OF_CURVE));
        values.push((
            "closed_curve",
            closure(Curve::from(curve.clone()).is_closed()),
        ));
        insertion.add(&entities(pair, curve.is_rational()), values)
    })
}

pub(crate) fn surface(
    family: &'static Family,
    model: &mut AnyModel,
    surface: &spline::Surface,
) -> Result<u64, Error> {
    let mut surface = surface.clone();
    for direction in Direction::BOTH {
        surface = fitting(
            &surface,
            |it| &it.knots()[direction.index()],
            |start| surface.insert_knot(direction, start, 0),
        )?;
    }
    let [in_u, in_v] = surface.knots();
    let rows = |all: Vec<Data>| {
        Data::List(
            all.chunks(in_v.point_count())
                .map(|row| row.to_vec().into())
                .collect(),
        )
    };
    let prepared = Surface::from(surface.clone());

    all_or_none(family, model, |insertion| {
        let points = insertion.points(surface.control_points())?;
        let weights = surface.weights().iter().map(|&weight| weight.into());
        let mut values = common_values("surface_form", rows(points), rows(weights.collect()));
        values.extend(knot_values(in_u, IN_U));
        values.extend(knot_values(in_v, IN_V));
        values.push(("u_closed", closure(prepared.is_closed(Direction::U))));
        values.push(("v_closed", closure(prepared.is_closed(Direction::V))));
        insertion.add(
            &entities(&family.splines.surface, surface.is_rational()),
            values,
        )
    })
}

// CGAL's isotropic remeshing as a program, for bench/cgal.js: cgal-driver INPUT OUTPUT EDGE_LENGTH [DEGREES]
// With DEGREES, edges that bend by more are protected.

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/IO/polygon_mesh_io.h>
#include <CGAL/Polygon_mesh_processing/detect_features.h>
#include <CGAL/Polygon_mesh_processing/remesh.h>
#include <CGAL/Surface_mesh.h>

#include <iostream>
#include <string>
#include <vector>

namespace processing = CGAL::Polygon_mesh_processing;
using Surface = CGAL::Surface_mesh<CGAL::Epick::Point_3>;

// CGAL's default is one round, which is far from converged.
constexpr unsigned ROUNDS = 10;

static int fail(const std::string& message) {
  std::cerr << message << '\n';
  return 1;
}

int main(int count, char** arguments) {
  if (count != 4 && count != 5) return fail("Give INPUT, OUTPUT, EDGE_LENGTH and perhaps DEGREES.");
  const std::string input = arguments[1], output = arguments[2];

  Surface surface;
  if (!processing::IO::read_polygon_mesh(input, surface)) return fail("CGAL cannot read " + input);
  if (!CGAL::is_triangle_mesh(surface)) return fail(input + " has faces that are not triangles");

  const double length = std::stod(arguments[3]);
  const auto rounds = CGAL::parameters::number_of_iterations(ROUNDS);
  if (count == 4) {
    processing::isotropic_remeshing(surface.faces(), length, surface, rounds);
  } else {
    auto isSharp = surface.add_property_map<Surface::Edge_index, bool>("e:sharp", false).first;
    processing::detect_sharp_edges(surface, std::stod(arguments[4]), isSharp);
    std::vector<Surface::Edge_index> sharp;
    for (const auto edge : surface.edges())
      if (isSharp[edge]) sharp.push_back(edge);
    // Protected edges are never split, so they must be short enough from the start.
    processing::split_long_edges(sharp, length, surface, CGAL::parameters::edge_is_constrained_map(isSharp));
    processing::isotropic_remeshing(surface.faces(), length, surface,
                                    rounds.edge_is_constrained_map(isSharp).protect_constraints(true));
    surface.remove_property_map(isSharp);
  }

  surface.collect_garbage();
  if (!CGAL::IO::write_polygon_mesh(output, surface, CGAL::parameters::stream_precision(17)))
    return fail("CGAL cannot write " + output);
}

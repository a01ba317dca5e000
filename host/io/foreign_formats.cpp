#include "host/io/foreign_formats.hpp"

#include <algorithm>
#include <array>

#include "host/base/error.hpp"
#include "host/base/text.hpp"

namespace skybid {
namespace {

using namespace std::string_view_literals;

struct Foreign {
    std::string_view magic;
    std::string_view extension;  ///< Needed too, unless empty.
    std::string_view kind;
    std::string_view cure;
};

constexpr std::string_view by_gdal = "convert it with `ogr2ogr -f GeoJSON -t_srs EPSG:4326 data.geojson FILE`";
constexpr std::string_view by_spreadsheet =
    "save it as CSV, or convert it with pandas.read_excel(FILE).to_csv('data.csv')";
constexpr std::string_view by_unpacking = "unpack it first; only gzip is read as it is";
constexpr std::string_view zip = "PK\x03\x04";

constexpr std::array<Foreign, 20> foreign_formats{{
    {"PAR1", "", "a Parquet file", "convert it with pandas.read_parquet(FILE).to_csv('data.csv')"},
    {"ARROW1", "", "an Arrow or Feather file", "convert it with pandas.read_feather(FILE).to_csv('data.csv')"},
    {zip, ".xlsx", "an Excel spreadsheet", by_spreadsheet},
    {zip, ".ods", "an OpenDocument spreadsheet", by_spreadsheet},
    {zip, ".kmz", "a KMZ archive", "unzip it, and give the doc.kml inside"},
    {zip, "", "an Excel spreadsheet or a zip archive", "unpack it, or save it as CSV"},
    {"\xd0\xcf\x11\xe0", "", "an Excel spreadsheet", by_spreadsheet},
    {"\0\0\x27\x0a"sv, "", "a shapefile", by_gdal},
    {"\x03", ".dbf", "the table of a shapefile", by_gdal},
    {"SQLite format 3", "", "a GeoPackage or another SQLite database", by_gdal},
    {"MATLAB 5.0", "", "a MATLAB file", "save its table with writetable"},
    {"MATLAB 7.3", "", "a MATLAB file", "save its table with writetable"},
    {"\x89HDF", "", "an HDF5 or NetCDF file",
     "save its table as CSV, as with pandas.read_hdf(FILE).to_csv('data.csv')"},
    {"\x93NUMPY", "", "a NumPy array", "convert it with numpy.savetxt('data.txt', numpy.load(FILE))"},
    {"\x80\x04\x95", "", "a Python pickle", "save its table as CSV"},
    {"BZh9", "", "packed with bzip2", by_unpacking},
    {"\xfd\x37zXZ", "", "packed with xz", by_unpacking},
    {"\x28\xb5\x2f\xfd", "", "packed with Zstandard", by_unpacking},
    {"7z\xbc\xaf", "", "a 7-Zip archive", by_unpacking},
    {"Rar!\x1a", "", "a RAR archive", by_unpacking},
}};

}  // namespace

void refuse_foreign_format(const std::string& path, std::string_view start) {
    const std::string name = lower_case(path);
    const auto* found = std::ranges::find_if(foreign_formats, [&](const Foreign& format) {
        return start.starts_with(format.magic) && name.ends_with(format.extension);
    });
    if (found != foreign_formats.end()) {
        reject("{} is {}, not text; {}", path, found->kind, found->cure);
    }
}

}  // namespace skybid

/* Names that the output uses but that the target does not reserve, so that a design may have them:
 * those of the libraries, and of our own functions. */
#include "backends/vhdl/vhdl.h"

const char *vhdl_library_name(Vhdl *vhdl, VhdlLibraryName which)
{
    static const char *const full_names[VHDL_LIBRARY_NAME_COUNT] = {
        "ieee.std_logic_1164.falling_edge", "ieee.std_logic_1164.to_x01",
        "ieee.numeric_std.std_match"};
    GemNames *scope = vhdl->hdl.unit->scope;
    const char *full = full_names[which], *plain = strrchr(full, '.') + 1;
    if (!vhdl->library_names[which])
        vhdl->library_names[which] = scope->claim_exactly(scope, plain) ? plain : full;
    return vhdl->library_names[which];
}

/* Functions */

const VhdlFunction vhdl_parity_function = {
    {"xor_all", "bits", "odd", "i"},
    "function $0($1 : std_logic_vector) return std_logic is\n"
    "    variable $2 : std_logic := '0';\n"
    "begin\n"
    "    for $3 in $1'range loop\n"
    "        $2 := $2 xor $1($3);\n"
    "    end loop;\n"
    "    return $2;\n"
    "end function;\n"};

const VhdlFunction vhdl_hex_function = {
    {"hex", "bits", "digits", "count", "padded", "nibble", "result", "i"},
    "function $0($1 : std_logic_vector) return string is\n"
    "    constant $2 : string(1 to 16) := \"0123456789abcdef\";\n"
    "    constant $3 : integer := ($1'length + 3) / 4;\n"
    "    variable $4 : unsigned(4 * $3 - 1 downto 0) := (others => '0');\n"
    "    variable $5 : unsigned(3 downto 0);\n"
    "    variable $6 : string(1 to $3) := (others => 'x');\n"
    "begin\n"
    "    $4($1'length - 1 downto 0) := unsigned($1);\n"
    "    for $7 in 0 to $3 - 1 loop\n"
    "        $5 := $4(4 * $7 + 3 downto 4 * $7);\n"
    "        if not ieee.std_logic_1164.is_x(std_logic_vector($5)) then\n"
    "            $6($3 - $7) := $2(to_integer($5) + 1);\n"
    "        end if;\n"
    "    end loop;\n"
    "    return \"0x\" & $6;\n"
    "end function;\n"};

void vhdl_write_text(HdlLine *line, const char *text, const GemText *names)
{
    for (const char *at = text; *at; at++) {
        if (*at == '\n')
            hdl_end(line);
        else if (*at == '$')
            hdl_put_text(line, names[*++at - '0']);
        else
            hdl_put_bytes(line, at, 1);
    }
}

GemText vhdl_declare_function(HdlLine *line, GemNames *scope, const VhdlFunction *function)
{
    GemText names[VHDL_MOST_LOCAL_NAMES];
    for (uint32_t i = 0; i < VHDL_MOST_LOCAL_NAMES; i++) {
        const char *wanted = function->names[i] ? function->names[i] : "";
        names[i] = scope && *wanted ? scope->claim(scope, wanted) : text_of(wanted);
    }
    vhdl_write_text(line, function->text, names);
    hdl_end(line);
    return names[0];
}

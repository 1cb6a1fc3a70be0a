/* Names that the output uses but that the target does not reserve, so that a design may have them:
 * those of the libraries, of our own functions, and of attributes. */
#include "backends/vhdl/vhdl.h"

#include <strings.h>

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

GemText vhdl_declare_function(HdlLine *line, GemNames *scope, const VhdlFunction *function)
{
    GemText names[VHDL_MOST_LOCAL_NAMES];
    for (uint32_t i = 0; i < VHDL_MOST_LOCAL_NAMES; i++) {
        const char *wanted = function->names[i] ? function->names[i] : "";
        names[i] = scope && *wanted ? scope->claim(scope, wanted) : text_of(wanted);
    }
    for (const char *at = function->text; *at; at++) {
        if (*at == '\n')
            hdl_end(line);
        else if (*at == '$')
            hdl_put_text(line, names[*++at - '0']);
        else
            hdl_put_bytes(line, at, 1);
    }
    hdl_end(line);
    return names[0];
}

/* Attributes */

/* An attribute has one type in a module, so it is an integer only if every value is. */
typedef struct Key {
    const char *name;
    bool is_integer;
} Key;

static Key *find_key(const Vhdl *vhdl, const char *name)
{
    for (uint32_t i = 0; i < HDL_COUNT(Key, vhdl->keys); i++)
        if (!strcasecmp(HDL_ITEMS(Key, vhdl->keys)[i].name, name))
            return HDL_ITEMS(Key, vhdl->keys) + i;
    return NULL;
}

/* In VHDL the tools know `keep` only as "true". */
static bool is_keep(const HdlAttribute *attribute)
{
    return !strcasecmp(attribute->key, "keep") && !strcmp(attribute->value.bytes, "1");
}

static void claim_keys(Vhdl *vhdl, uint32_t module, GemSubject subject, uint32_t index)
{
    HdlWriter *writer = &vhdl->hdl;
    GemNames *scope = writer->units[module].scope;
    uint32_t count;
    const HdlAttribute *all =
        hdl_attributes(writer, writer->design->modules.items[module], subject, index, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (!find_key(vhdl, all[i].key)) {
            if (!scope->claim_exactly(scope, all[i].key))
                hdl_refuse_attribute(writer, all + i);
            HDL_PUSH(Key, vhdl->keys, all[i].key, true);
        }
        find_key(vhdl, all[i].key)->is_integer &=
            all[i].kind == GEM_PARAMETER_INT && !is_keep(all + i);
    }
}

void vhdl_claim_attributes(Vhdl *vhdl, uint32_t index)
{
    const GemModule *module = vhdl->hdl.design->modules.items[index];
    vhdl->keys.next = vhdl->keys.start;
    for (uint32_t i = 0; i < module->attributes.count; i++)
        claim_keys(vhdl, index, module->attributes.items[i].subject,
                   module->attributes.items[i].index);
    for (uint32_t i = 0; i < module->registers.count; i++)
        claim_keys(vhdl, index, GEM_SUBJECT_NET, module->registers.items[i].output);
    for (uint32_t i = 0; i < module->instances.count; i++)
        claim_keys(vhdl, index, GEM_SUBJECT_INSTANCE, i);
}

void vhdl_declare_attributes(Vhdl *vhdl)
{
    for (uint32_t i = 0; i < HDL_COUNT(Key, vhdl->keys); i++) {
        const Key *key = HDL_ITEMS(Key, vhdl->keys) + i;
        hdl_line_format(&vhdl->hdl.line, "attribute %s : %s;", key->name,
                        key->is_integer ? "integer" : "string");
    }
}

static GemText name_of(HdlWriter *writer, GemSubject subject, uint32_t index)
{
    switch (subject) {
    case GEM_SUBJECT_NET: return hdl_label_text(writer, writer->labels[index]);
    case GEM_SUBJECT_MEMORY: return hdl_label_text(writer, writer->memory_labels[index]);
    case GEM_SUBJECT_INSTANCE: return hdl_label_text(writer, writer->instance_labels[index]);
    default: return writer->unit->name;
    }
}

void vhdl_write_attributes(Vhdl *vhdl, GemSubject subject, uint32_t index, const char *kind)
{
    HdlWriter *writer = &vhdl->hdl;
    uint32_t count;
    const HdlAttribute *all = hdl_attributes(writer, writer->module, subject, index, &count);
    for (uint32_t i = 0; i < count; i++) {
        GemText name = name_of(writer, subject, index);
        gem_put_format(&writer->line.text, "attribute %s of %s : %s is ", all[i].key, name.bytes,
                       kind);
        if (find_key(vhdl, all[i].key)->is_integer)
            hdl_put_text(&writer->line, all[i].value);
        else
            vhdl_put_string(&writer->line, is_keep(all + i) ? text_of("true") : all[i].value);
        hdl_line(&writer->line, ";");
    }
}

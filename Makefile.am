# One non-recursive build. Each folder's Makemodule.am adds to the lists that start here.
ACLOCAL_AMFLAGS = -I build-aux/m4

AM_CPPFLAGS = -I$(srcdir) -I$(srcdir)/ir/include -I$(srcdir)/backends/include \
	-D_XOPEN_SOURCE=700 -DGEM_INTERNAL $(ZLIB_CFLAGS) $(YAML_CFLAGS) $(PCRE2_CFLAGS) $(GMP_CFLAGS) \
	$(JANSSON_CFLAGS) $(CMOCKA_CFLAGS)
AM_CFLAGS = -std=c11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-fvisibility=hidden $(GEM_CFLAGS) $(INSTRUMENT_CFLAGS)
AM_LDFLAGS = $(GEM_LDFLAGS)
if MAP_FOLDERS
AM_CFLAGS += '-ffile-prefix-map=$(abs_srcdir)=..' '-ffile-prefix-map=$(abs_builddir)=.'
# Link-time optimisation writes the folder's name again, and libtool drops flags it does not know.
AM_LDFLAGS += -Xcompiler '-ffile-prefix-map=$(abs_builddir)=.'
endif

bin_PROGRAMS =
lib_LTLIBRARIES =
pkglib_LTLIBRARIES =
noinst_LTLIBRARIES =
noinst_LIBRARIES =
pkginclude_HEADERS =
dist_man_MANS =
check_PROGRAMS =
check_LTLIBRARIES =
EXTRA_DIST = LICENSE bootstrap .clang-format .clang-tidy .flake8
CLEANFILES =

include ir/Makemodule.am
include sim/Makemodule.am
include front/Makemodule.am
include targets/Makemodule.am
include backends/Makemodule.am
include prove/Makemodule.am
include tools/Makemodule.am
include tools/packaging/Makemodule.am
include tests/Makemodule.am

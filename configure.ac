AC_PREREQ([2.69])
AC_INIT([Gemini], [0.2.0], [], [gemini])
AC_CONFIG_SRCDIR([ir/design.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

dnl GEM_SWITCH(NAME, DEFAULT, HELP) sets $enable_NAME.
AC_DEFUN([GEM_SWITCH],
  [AC_ARG_ENABLE([$1], [AS_HELP_STRING([--enable-$1], [$3])], [], [enable_$1=$2])])

dnl GEM_TRY_FLAGS(VARIABLE, FLAGS, [IF-REFUSED]) adds FLAGS if a program builds with them.
AC_DEFUN([GEM_TRY_FLAGS],
  [AC_MSG_CHECKING([whether $CC accepts $2])
   gem_saved_CFLAGS=$CFLAGS
   CFLAGS="$CFLAGS $2"
   AC_LINK_IFELSE([AC_LANG_PROGRAM()], [gem_accepted=yes], [gem_accepted=no])
   CFLAGS=$gem_saved_CFLAGS
   AC_MSG_RESULT([$gem_accepted])
   AS_IF([test $gem_accepted = yes], [$1="$$1 $2"], [$3])])

dnl GEM_LIBRARY(PREFIX, MODULE, DEBIAN-PACKAGE, FEDORA-PACKAGE) notes a library that is missing.
AC_DEFUN([GEM_LIBRARY],
  [PKG_CHECK_MODULES([$1], [$2], [], [gem_missing="$gem_missing
    $2 (Debian: $3, Fedora: $4)"])])

AS_IF([test "${CFLAGS+set}"], [gem_default_flags=no], [gem_default_flags=yes])
GEM_SWITCH([werror], [no], [treat compiler warnings as errors])
GEM_SWITCH([sanitizers], [no], [build with AddressSanitizer and UndefinedBehaviorSanitizer])
GEM_SWITCH([coverage], [no], [count the lines that run, for gcov])
GEM_SWITCH([lto], [auto], [optimise at link time (default: where it works, unless CFLAGS is set)])

AC_PROG_CC
AC_SYS_LARGEFILE
# Libtool's own default, cru, makes a deterministic ar warn.
: "${AR_FLAGS=cr}" "${ARFLAGS=cr}"
AC_SUBST([ARFLAGS])
AM_PROG_AR
LT_INIT([disable-static dlopen])

# Libraries

m4_ifndef([PKG_PROG_PKG_CONFIG], [m4_fatal([pkg-config is needed (Debian: pkgconf)])])
PKG_PROG_PKG_CONFIG
gem_missing=
GEM_LIBRARY([ZLIB], [zlib], [zlib1g-dev], [zlib-devel])
GEM_LIBRARY([YAML], [yaml-0.1], [libyaml-dev], [libyaml-devel])
GEM_LIBRARY([PCRE2], [libpcre2-8], [libpcre2-dev], [pcre2-devel])
GEM_LIBRARY([PCRE2_WIDE], [libpcre2-32], [libpcre2-dev], [pcre2-devel])
GEM_LIBRARY([GMP], [gmp], [libgmp-dev], [gmp-devel])
GEM_LIBRARY([JANSSON], [jansson >= 2.14], [libjansson-dev], [jansson-devel])
AS_IF([test -n "$gem_missing" && test -z "$PKG_CONFIG"],
  [AC_MSG_ERROR([pkg-config (Debian and Fedora: pkgconf) is needed to find:$gem_missing])],
  [test -n "$gem_missing"],
  [AC_MSG_ERROR([these libraries are needed and were not found:$gem_missing])])
AC_SEARCH_LIBS([pthread_create], [pthread], [], [AC_MSG_ERROR([POSIX threads are needed])])
AC_SEARCH_LIBS([dlopen], [dl], [], [AC_MSG_ERROR([dlopen is needed])])

# What only the tests need

PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [have_cmocka=no
  AC_MSG_WARN([without cmocka (Debian: libcmocka-dev), make check skips the unit tests])])
AC_SUBST([have_cmocka])
AM_CONDITIONAL([HAVE_CMOCKA], [test $have_cmocka = yes])
AC_ARG_VAR([PYTHON], [Python 3.9 or later, for the tests])
AC_CHECK_PROGS([PYTHON], [python3])
AS_IF([test -z "$PYTHON"],
  [AC_MSG_WARN([without Python (Debian: python3), make check runs only the unit tests])])
AM_CONDITIONAL([HAVE_PYTHON], [test -n "$PYTHON"])

# Flags. CFLAGS and LDFLAGS stay the user's, and come last.

GEM_TRY_FLAGS([GEM_LDFLAGS], [-Wl,--as-needed])
# The same sources give the same floating-point results, and so the same hardware, on any machine.
GEM_TRY_FLAGS([GEM_CFLAGS], [-ffp-contract=off])
# The x87 unit of 32-bit x86 rounds twice, so reals are computed with SSE2 there.
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#if defined __i386__ && !defined __SSE2_MATH__
#error x87
#endif]])], [],
  [GEM_TRY_FLAGS([GEM_CFLAGS], [-msse2 -mfpmath=sse],
    [AC_MSG_ERROR([$CC cannot use SSE2, without which reals would differ from other machines'])])])
# Lets exported functions be inlined, though their code is position-independent.
GEM_TRY_FLAGS([GEM_CFLAGS], [-fno-semantic-interposition])

AS_IF([test "$enable_werror" = yes], [GEM_CFLAGS="$GEM_CFLAGS -Werror"])
AS_IF([test "$enable_sanitizers" = yes],
  [GEM_TRY_FLAGS([INSTRUMENT_CFLAGS],
    [-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer],
    [AC_MSG_ERROR([$CC cannot build with sanitizers (for clang on Debian: libclang-rt-dev)])])])
AS_IF([test "$enable_coverage" = yes],
  [GEM_TRY_FLAGS([INSTRUMENT_CFLAGS], [--coverage], [AC_MSG_ERROR([$CC has no --coverage])])])
AM_CONDITIONAL([COVERAGE], [test "$enable_coverage" = yes])

AS_IF([test "$enable_lto" = auto && test "$gem_default_flags$INSTRUMENT_CFLAGS" != yes],
  [enable_lto=no])
AS_IF([test "$enable_lto" != no],
  [# The archiver must understand the compiler's objects too, so the trial goes through it.
   AC_MSG_CHECKING([whether link-time optimisation works])
   echo 'int part(void); int part(void) { return 0; }' >conftest_part.c
   echo 'int part(void); int main(void) { return part(); }' >conftest_main.c
   AS_IF([{ $CC $CFLAGS -flto=auto -c conftest_part.c &&
            $AR $ARFLAGS conftest.a conftest_part.$OBJEXT && $RANLIB conftest.a &&
            $CC $CFLAGS -flto=auto $LDFLAGS -o conftest conftest_main.c conftest.a
          } >&AS_MESSAGE_LOG_FD 2>&1],
     [enable_lto=yes GEM_CFLAGS="$GEM_CFLAGS -flto=auto"],
     [test "$enable_lto" = yes], [AC_MSG_ERROR([link-time optimisation does not work with $CC])],
     [enable_lto=no])
   rm -rf conftest*
   AC_MSG_RESULT([$enable_lto])])

# No folder's name reaches the binaries of a default or link-time optimised build.
AS_IF([test "$enable_lto" = yes || test "$gem_default_flags$INSTRUMENT_CFLAGS" = yes],
  [GEM_TRY_FLAGS([gem_prefix_map], [-ffile-prefix-map=a=b])])
AM_CONDITIONAL([MAP_FOLDERS], [test -n "$gem_prefix_map"])

AC_SUBST([GEM_CFLAGS])
AC_SUBST([GEM_LDFLAGS])
AC_SUBST([INSTRUMENT_CFLAGS])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT

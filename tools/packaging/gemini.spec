Name:           gemini
Version:        0.2.0
Release:        1%{?dist}
Summary:        Compiler and simulator for a functional hardware language
License:        MIT
Source0:        %{name}-%{version}.tar.gz

BuildRequires:  gcc
BuildRequires:  make
BuildRequires:  pkgconfig(cmocka)
BuildRequires:  pkgconfig(gmp)
BuildRequires:  pkgconfig(jansson) >= 2.14
BuildRequires:  pkgconfig(libpcre2-8)
BuildRequires:  pkgconfig(libpcre2-32)
BuildRequires:  pkgconfig(yaml-0.1)
BuildRequires:  pkgconfig(zlib)
BuildRequires:  python3
# gemini-sim compiles long runs with the first, and gemini-prove needs the other's yosys-abc.
Recommends:     gcc
Recommends:     yosys

%description
Gemini describes digital circuits with a typed functional language, and checks
their widths and pipeline delays as it builds them. The compiler writes
Verilog, SystemVerilog, VHDL, BLIF, Yosys JSON and AIGER.

%package libs
Summary:        Netlist library of the Gemini hardware compiler

%description libs
The shared library that reads the netlists of the Gemini hardware compiler.

%package devel
Summary:        Development files for back ends of the Gemini hardware compiler
Requires:       %{name}-libs%{?_isa} = %{version}-%{release}

%description devel
The headers and the pkg-config file for writing a back end, or a program that
reads netlists.

%prep
%autosetup

%build
%configure --docdir=%{_docdir}/%{name}
%make_build

%install
%make_install
find %{buildroot} -name '*.la' -delete

%check
# The other suites need simulators, which are not build requirements.
%make_build check SUITES="${SUITES:-unit}"

%files
%license LICENSE
%doc %{_docdir}/%{name}
%{_bindir}/gemini-*
%{_libdir}/%{name}/
%{_datadir}/%{name}/
%{_datadir}/bash-completion/
%{_datadir}/vim/
%{_mandir}/man1/gemini*
%{_mandir}/man5/gemini*

%files libs
%license LICENSE
%{_libdir}/libgemini.so.0*

%files devel
%{_includedir}/%{name}/
%{_libdir}/libgemini.so
%{_libdir}/pkgconfig/gemini.pc

%changelog
* Sun Dec 20 2026 The Gemini toolkit developers - 0.2.0-1
- Add gemini-prove, gemini-fmt and gemini-lsp.

* Sun Dec 20 2026 The Gemini toolkit developers - 0.1.0-1
- Package the first release.

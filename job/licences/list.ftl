qsdp.jar bundles these libraries. Spark and Hadoop are not in it.

<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.name} (${library.groupId}:${library.artifactId}:${library.version})
    ${entry.getValue()?join("; ")}
    ${library.url!""}
</#list>

The artifacts of org.bytedeco hold native libraries that have licences of their own.

OpenBLAS and LAPACK
    BSD 3-Clause
    https://www.openblas.net
GCC's runtime libraries libgfortran and libgcc_s
    GPL 3 or later, with the GCC Runtime Library Exception 3.1
    https://gcc.gnu.org
GCC's libquadmath
    LGPL 2.1 or later
    https://gcc.gnu.org
Microsoft's C, C++ and OpenMP runtime libraries, for Windows
    Microsoft's terms for redistributable code
    https://learn.microsoft.com/visualstudio/releases/2022/redistribution

// texelscope.com. Typed in a terminal, `texelscope` finds this before texelscope.exe, which it runs.
// A terminal does not wait for a desktop program, and would lose its exit status. It waits for this.

#include <stdio.h>
#include <wchar.h>
#include <windows.h>

enum { LONGEST_PATH = 32768 };

int wmain(void) {
    static wchar_t program[LONGEST_PATH];
    wcscpy(program + GetModuleFileNameW(NULL, program, LONGEST_PATH) - wcslen(L"com"), L"exe");
    STARTUPINFOW start = {
        .cb = sizeof start,
        .dwFlags = STARTF_USESTDHANDLES,
        .hStdInput = GetStdHandle(STD_INPUT_HANDLE),
        .hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE),
        .hStdError = GetStdHandle(STD_ERROR_HANDLE),
    };
    PROCESS_INFORMATION child;
    if (!CreateProcessW(program, GetCommandLineW(), NULL, NULL, TRUE, 0, NULL, NULL, &start, &child)) {
        fputs("error: cannot start texelscope.exe, which must be beside texelscope.com\n", stderr);
        return 1;
    }
    DWORD status = 1;
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
    return (int)status;
}

// The symbols that Rust's code expects of Microsoft's C runtime, and that no DLL exports.
#include <windows.h>

// Where a library starts. A procedural macro is one.
BOOL WINAPI _DllMainCRTStartup(HINSTANCE library, DWORD event, void *unused) {
  return TRUE;
}

int atexit(void (*handler)(void)) {
  return 0;
}

// Any code with floating point refers to this.
int _fltused;

// Thread-local storage. The linker sorts sections by name, so each pair encloses what Rust has put there.
#define IN_SECTION(name) __attribute__((section(name), used))
IN_SECTION(".tls") static char first_variable = 0;
IN_SECTION(".tls$ZZZ") static char after_variables = 0;
IN_SECTION(".CRT$XLA") static const PIMAGE_TLS_CALLBACK before_callbacks = NULL;
IN_SECTION(".CRT$XLZ") static const PIMAGE_TLS_CALLBACK after_callbacks = NULL;
ULONG _tls_index;
const IMAGE_TLS_DIRECTORY _tls_used = {
  .StartAddressOfRawData = (ULONG_PTR)&first_variable,
  .EndAddressOfRawData = (ULONG_PTR)&after_variables,
  .AddressOfIndex = (ULONG_PTR)&_tls_index,
  .AddressOfCallBacks = (ULONG_PTR)(&before_callbacks + 1),
};

// The probe for large stack frames, which GCC's library has under another name.
__asm__(".text\n"
        ".globl __chkstk\n"
        "__chkstk: jmp ___chkstk_ms");

// The table of C++'s `type_info`. A panic points to it, and nothing reads it.
__asm__(".data\n"
        ".globl \"??_7type_info@@6B@\"\n"
        "\"??_7type_info@@6B@\": .quad 0\n"
        ".text");

// Where a program starts. It is a file of its own, since a library has no `main`. Rust asks Windows for the arguments.
#include <windows.h>

extern int main(int count, char **arguments);

void mainCRTStartup(void) {
  ExitProcess(main(0, NULL));
}

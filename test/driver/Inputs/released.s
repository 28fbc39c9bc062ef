	.text
	.file	"released.c"
	.globl	main
	.type	main,@function
main:
	.cfi_startproc
	pushq	%rbx
	.cfi_def_cfa_offset 16
	subq	$96, %rsp
	.cfi_def_cfa_offset 112
	.cfi_offset %rbx, -16
	xorl	%eax, %eax
	leaq	16(%rsp), %rbx
	movq	%rax, (%rbx)
	leaq	48(%rsp), %rsi
	movq	%rbx, (%rsi)
	movq	$8, 8(%rsi)
	movl	$196872, 16(%rsi)
	leaq	4(%rsp), %rcx
	movl	$0, (%rcx)
	movq	%rcx, 24(%rsi)
	movq	$4, 32(%rsi)
	movl	$65536, 40(%rsi)
	subq	$8, %rsp
	.cfi_adjust_cfa_offset 8
	leaq	_cobra_task2(%rip), %rdi
	leaq	.L.str(%rip), %r8
	movl	$2, %edx
	movl	$17, %ecx
	movl	$20, %r9d
	pushq	$1000
	.cfi_adjust_cfa_offset 8
	pushq	%rax
	.cfi_adjust_cfa_offset 8
	pushq	$1000
	.cfi_adjust_cfa_offset 8
	callq	cobra_loop@PLT
	addq	$32, %rsp
	.cfi_adjust_cfa_offset -32
	movq	cobra_wanted@GOTTPOFF(%rip), %rax
	movl	%fs:(%rax), %eax
	movq	(%rbx), %rbx
	testl	%eax, %eax
	jne	.LBB0_2
	movl	$20, %edi
	callq	fib
	leaq	.L.str.1(%rip), %rdi
	movq	%rbx, %rsi
	movq	%rax, %rdx
	xorl	%eax, %eax
	callq	printf@PLT
.LBB0_3:
	xorl	%eax, %eax
	addq	$96, %rsp
	.cfi_def_cfa_offset 16
	popq	%rbx
	.cfi_def_cfa_offset 8
	retq
.LBB0_2:
	.cfi_def_cfa_offset 112
	leaq	8(%rsp), %rax
	movq	%rbx, (%rax)
	leaq	24(%rsp), %rdx
	movq	%rax, (%rdx)
	movq	$8, 8(%rdx)
	movl	$65536, 16(%rdx)
	subq	$8, %rsp
	.cfi_adjust_cfa_offset 8
	leaq	_cobra_task3(%rip), %rsi
	leaq	.L.str(%rip), %r9
	xorl	%edi, %edi
	movl	$1, %ecx
	xorl	%r8d, %r8d
	pushq	$23
	.cfi_adjust_cfa_offset 8
	callq	cobra_fork@PLT
	addq	$16, %rsp
	.cfi_adjust_cfa_offset -16
	movq	%rax, %rdi
	callq	cobra_join@PLT
	jmp	.LBB0_3
.Lfunc_end0:
	.size	main, .Lfunc_end0-main
	.cfi_endproc

	.type	_cobra_task2,@function
_cobra_task2:
	.cfi_startproc
	pushq	%rbp
	.cfi_def_cfa_offset 16
	pushq	%r15
	.cfi_def_cfa_offset 24
	pushq	%r14
	.cfi_def_cfa_offset 32
	pushq	%r13
	.cfi_def_cfa_offset 40
	pushq	%r12
	.cfi_def_cfa_offset 48
	pushq	%rbx
	.cfi_def_cfa_offset 56
	pushq	%rax
	.cfi_def_cfa_offset 64
	.cfi_offset %rbx, -56
	.cfi_offset %r12, -48
	.cfi_offset %r13, -40
	.cfi_offset %r14, -32
	.cfi_offset %r15, -24
	.cfi_offset %rbp, -16
	movq	%rdx, %r14
	movq	%rsi, %r15
	movq	%rdi, %r11
	movq	(%rdi), %rax
	movq	24(%rdi), %rdx
	movq	(%rax), %r12
	testl	%ecx, %ecx
	sete	%al
	movl	(%rdx), %ecx
	addl	%r15d, %ecx
	movl	%r14d, %ebp
	subl	%r15d, %ebp
	sete	%dl
	orb	%al, %dl
	movslq	%ecx, %r13
	jne	.LBB1_14
	leaq	cells(%rip), %rax
	leaq	(%rax,%r13,8), %rbx
	xorl	%ecx, %ecx
	xorl	%edx, %edx
	xorl	%eax, %eax
	xorl	%esi, %esi
	xorl	%edi, %edi
.LBB1_2:
	cmpq	%rsi, %rbx
	jne	.LBB1_7
	testb	$1, %al
	je	.LBB1_4
.LBB1_11:
	leaq	(%rcx,%rbx), %rsi
	addq	$8, %rbx
	movb	$1, %al
	movl	$8, %edx
	decl	%ebp
	jne	.LBB1_2
	jmp	.LBB1_12
.LBB1_7:
	testb	$1, %al
	je	.LBB1_4
	movq	%rsi, %rax
	subq	%rdi, %rax
	cmpq	$8, %rax
	jne	.LBB1_4
	cmpq	%rbx, %rsi
	jae	.LBB1_4
	movq	%rbx, %rcx
	subq	%rdi, %rcx
	jmp	.LBB1_11
.LBB1_4:
	cmpq	%rdi, %rsi
	je	.LBB1_6
	movq	%r11, (%rsp)
	callq	cobra_preserve@PLT
	movq	(%rsp), %r11
.LBB1_6:
	movq	%rbx, %rdi
	movl	$8, %ecx
	jmp	.LBB1_11
.LBB1_12:
	leaq	(%rcx,%rbx), %rsi
	addq	$-8, %rsi
	cmpq	%rdi, %rsi
	je	.LBB1_14
	movq	%r11, %rbx
	callq	cobra_preserve@PLT
	movq	%rbx, %r11
.LBB1_14:
	subl	%r15d, %r14d
	je	.LBB1_18
	movl	$1, %eax
	subq	%r13, %rax
	leaq	(,%r13,8), %rcx
	xorl	%edx, %edx
	leaq	cells(%rip), %rsi
.LBB1_16:
	movq	%r12, %rdi
	leaq	(%rcx,%rdx,8), %r9
	movq	(%rsi,%r9), %r8
	leaq	(%r8,%r13), %r10
	movq	%r10, (%rsi,%r9)
	addq	%r13, %r12
	addq	%r8, %r12
	incq	%r13
	decq	%rax
	incq	%rdx
	cmpl	%edx, %r14d
	jne	.LBB1_16
	addq	%r8, %rdi
	subq	%rax, %rdi
	movq	%rdi, %r12
.LBB1_18:
	movq	(%r11), %rax
	movq	%r12, (%rax)
	addq	$8, %rsp
	.cfi_def_cfa_offset 56
	popq	%rbx
	.cfi_def_cfa_offset 48
	popq	%r12
	.cfi_def_cfa_offset 40
	popq	%r13
	.cfi_def_cfa_offset 32
	popq	%r14
	.cfi_def_cfa_offset 24
	popq	%r15
	.cfi_def_cfa_offset 16
	popq	%rbp
	.cfi_def_cfa_offset 8
	retq
.Lfunc_end1:
	.size	_cobra_task2, .Lfunc_end1-_cobra_task2
	.cfi_endproc

	.type	_cobra_task3,@function
_cobra_task3:
	.cfi_startproc
	pushq	%rbx
	.cfi_def_cfa_offset 16
	.cfi_offset %rbx, -16
	movq	(%rdi), %rax
	movq	(%rax), %rbx
	movl	$20, %edi
	callq	fib
	leaq	.L.str.1(%rip), %rdi
	movq	%rbx, %rsi
	movq	%rax, %rdx
	xorl	%eax, %eax
	popq	%rbx
	.cfi_def_cfa_offset 8
	jmp	printf@PLT
.Lfunc_end2:
	.size	_cobra_task3, .Lfunc_end2-_cobra_task3
	.cfi_endproc

	.type	fib,@function
fib:
	.cfi_startproc
	pushq	%r15
	.cfi_def_cfa_offset 16
	pushq	%r14
	.cfi_def_cfa_offset 24
	pushq	%r12
	.cfi_def_cfa_offset 32
	pushq	%rbx
	.cfi_def_cfa_offset 40
	subq	$72, %rsp
	.cfi_def_cfa_offset 112
	.cfi_offset %rbx, -40
	.cfi_offset %r12, -32
	.cfi_offset %r14, -24
	.cfi_offset %r15, -16
	cmpl	$2, %edi
	jge	.LBB3_3
	xorl	%eax, %eax
	jmp	.LBB3_2
.LBB3_3:
	xorl	%ebx, %ebx
	movq	cobra_wanted@GOTTPOFF(%rip), %r15
	movl	%edi, %r14d
.LBB3_4:
	movl	%fs:4(%r15), %eax
	testl	%eax, %eax
	jne	.LBB3_5
	leal	-1(%r14), %edi
	callq	fib
	leal	-2(%r14), %edi
	addq	%rbx, %rax
	movq	%rax, %rbx
	cmpl	$4, %r14d
	movl	%edi, %r14d
	jge	.LBB3_4
.LBB3_2:
	movslq	%edi, %r14
	movq	%rax, %rbx
.LBB3_6:
	addq	%r14, %rbx
	movq	%rbx, %rax
	addq	$72, %rsp
	.cfi_def_cfa_offset 40
	popq	%rbx
	.cfi_def_cfa_offset 32
	popq	%r12
	.cfi_def_cfa_offset 24
	popq	%r14
	.cfi_def_cfa_offset 16
	popq	%r15
	.cfi_def_cfa_offset 8
	retq
.LBB3_5:
	.cfi_def_cfa_offset 112
	leaq	16(%rsp), %r12
	leaq	24(%rsp), %rdx
	movq	%r12, (%rdx)
	movq	$0, 8(%rdx)
	movl	$0, 16(%rdx)
	leaq	12(%rsp), %rax
	movl	%r14d, (%rax)
	movq	%rax, 24(%rdx)
	movq	$4, 32(%rdx)
	movl	$65536, 40(%rdx)
	movl	$9, (%rsp)
	leaq	_cobra_task1(%rip), %rsi
	leaq	.L.str(%rip), %r9
	xorl	%edi, %edi
	movl	$2, %ecx
	movl	$1, %r8d
	callq	cobra_fork@PLT
	movq	%rax, %r15
	addl	$-2, %r14d
	movl	%r14d, %edi
	callq	fib
	movq	%rax, %r14
	movq	%r15, %rdi
	callq	cobra_join@PLT
	addq	(%r12), %r14
	jmp	.LBB3_6
.Lfunc_end3:
	.size	fib, .Lfunc_end3-fib
	.cfi_endproc

	.type	_cobra_task1,@function
_cobra_task1:
	.cfi_startproc
	pushq	%rbx
	.cfi_def_cfa_offset 16
	.cfi_offset %rbx, -16
	movq	(%rdi), %rbx
	movq	24(%rdi), %rax
	movl	(%rax), %edi
	decl	%edi
	callq	fib
	movq	%rax, (%rbx)
	popq	%rbx
	.cfi_def_cfa_offset 8
	retq
.Lfunc_end4:
	.size	_cobra_task1, .Lfunc_end4-_cobra_task1
	.cfi_endproc

	.type	.L.str,@object
	.section	.rodata.str1.1,"aMS",@progbits,1
.L.str:
	.asciz	"released.c"
	.size	.L.str, 11

	.type	.L.str.1,@object
.L.str.1:
	.asciz	"%ld %ld\n"
	.size	.L.str.1, 9

	.type	cells,@object
	.local	cells
	.comm	cells,8000,16
	.section	".note.GNU-stack","",@progbits
	.addrsig
	.addrsig_sym _cobra_task2
	.addrsig_sym _cobra_task3
	.addrsig_sym _cobra_task1
	.addrsig_sym cells
